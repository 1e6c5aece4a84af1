"""Keeping a sitting safe: copies of it, and places that it should not be in."""
