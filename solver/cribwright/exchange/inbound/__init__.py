"""Rosters, answer sheets and review sheets, taken into a sitting."""
