"""Machine design and tribology: formulae, tables and numerical solutions."""
