"""One document model, and a thin module for each engine."""
