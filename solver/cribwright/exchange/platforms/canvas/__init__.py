"""QTI packages for Canvas."""
