"""Marking a question, a candidate and a whole sitting."""
