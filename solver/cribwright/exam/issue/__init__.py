"""Issuing papers to candidates, and their deadlines."""
