"""Reading a number with its unit."""
