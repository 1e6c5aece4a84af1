"""Reading a typed answer. Nothing here sees a key, so a reading can be shown to the candidate."""
