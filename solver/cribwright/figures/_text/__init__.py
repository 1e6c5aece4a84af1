"""Labels as glyph outlines."""
