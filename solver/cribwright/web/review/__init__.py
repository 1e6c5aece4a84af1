"""The pages on which people mark the answers that need them."""
