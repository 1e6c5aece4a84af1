"""The commands that take scripts to marks and reports."""
