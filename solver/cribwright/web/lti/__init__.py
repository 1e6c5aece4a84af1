"""The routes that a learning platform uses, and the examiner's page about it."""
