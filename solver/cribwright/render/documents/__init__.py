"""Composing each document: papers, cribs, feedback and reports."""
