"""Standard methods that take several lines of working, each set out as a person would."""
