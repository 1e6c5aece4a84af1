"""XLSX, XLS and ODS files, read as the text that was typed into each cell."""
