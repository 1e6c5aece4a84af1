"""Expressions, dimensions, steps, and drawing a variant."""
