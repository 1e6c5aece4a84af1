"""What a working draws on: ranges of inputs, tables and the data sheet."""
