"""The exam file, the roster, the sitting and its store."""
