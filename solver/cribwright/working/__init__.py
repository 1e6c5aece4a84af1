"""The language of a working: units, expressions, the verbs that an author calls, and their record."""
