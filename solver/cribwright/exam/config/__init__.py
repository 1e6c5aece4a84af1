"""What the examiner asks for: the exam file and the roster."""
