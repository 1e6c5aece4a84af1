"""Dimensions, units, and how a number is rounded and printed."""
