"""Practice on the bank, with no sitting."""
