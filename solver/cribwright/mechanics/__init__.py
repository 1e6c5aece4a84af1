"""Machine design and tribology: formulae, tables and numerical solutions.

Each module's `__all__` is public. Its other names serve the figures, and may change. A public routine
that works on plain numbers takes quantities too, and its results are in SI.
"""
