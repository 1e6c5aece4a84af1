"""One run of a working, and the record that it leaves."""
