"""The commands that issue a sitting, run it and keep it safe."""
