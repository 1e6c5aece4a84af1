"""The default engine, which also sets pictures and formulae for the other two."""
