"""Reading answers that are made of several numbers. Each number is read as it would be alone."""
