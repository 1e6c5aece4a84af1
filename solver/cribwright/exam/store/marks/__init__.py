"""The marks last given, against which the effect of an upgrade is seen."""
