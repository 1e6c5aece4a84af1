"""What a personal link leads to: the paper, its receipt and its results."""
