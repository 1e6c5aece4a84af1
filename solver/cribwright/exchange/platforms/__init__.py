"""An exam's questions as files that a learning platform imports."""
