"""Spreadsheets in and out, Moodle, QTI and gradebooks."""
