"""Sketches and charts, drawn as SVG from a variant's values."""
