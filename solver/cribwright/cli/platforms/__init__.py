"""The commands for Moodle and Canvas."""
