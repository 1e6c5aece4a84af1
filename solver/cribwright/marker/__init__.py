"""Marking whole questions and sittings: follow-through, decisions, totals and statistics."""
