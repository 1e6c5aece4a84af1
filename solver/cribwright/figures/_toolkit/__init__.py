"""Sketches and charts, from their geometry to their SVG."""
