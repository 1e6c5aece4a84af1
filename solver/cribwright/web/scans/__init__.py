"""The examiner's pages for scanned scripts: confirming readings, auditing them, and placing pages."""
