"""Follow-through and diagnosis."""
