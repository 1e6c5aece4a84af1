"""The pages of the examiner who runs a sitting, and signing in to them."""
