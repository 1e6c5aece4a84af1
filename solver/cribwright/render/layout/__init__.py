"""Fitting prose, working, tables and figures to the page."""
