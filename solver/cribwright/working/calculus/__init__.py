"""Algebra, calculus and numerical solving."""
