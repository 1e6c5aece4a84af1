"""Writing a sitting's documents to its folder."""
