"""The sheets that a sitting gives out: keys, marks, review and gradebooks."""
