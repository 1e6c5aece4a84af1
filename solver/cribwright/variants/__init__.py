"""From runs to a variant: drawing inputs, fair tolerances, keys and checks."""
