"""The sitting's folder and its database."""
