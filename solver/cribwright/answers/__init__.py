"""One answer by itself: its kinds, and how it is read and judged."""
