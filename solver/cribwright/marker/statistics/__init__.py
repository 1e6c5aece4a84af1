"""The figures and warnings of the examiner's report."""
