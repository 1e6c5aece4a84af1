"""The HTML engine, and the fragments that the server and the learning platforms show."""
