"""The measured kinds whose value is more than one real number."""
