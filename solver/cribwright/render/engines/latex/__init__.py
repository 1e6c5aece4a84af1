"""The LaTeX engine."""
