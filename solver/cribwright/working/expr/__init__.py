"""The expression tree, its functions, and the notations that it is written in."""
