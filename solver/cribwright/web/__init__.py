"""The server for candidates, practice and the examiner."""
