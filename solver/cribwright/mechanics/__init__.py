"""Machine design and tribology: formulae, tables and numerical solutions.

Each module's `__all__` is public. Its other names serve the figures, and may change.
"""
