"""The examiner's decisions: what waits for one, recording it, and applying it."""
