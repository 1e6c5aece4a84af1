"""The commands for writing and proving problems."""
