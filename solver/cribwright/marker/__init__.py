"""Reading typed answers, judging them, and totalling the marks."""
