"""Step 1, open: tells a file's format, and gives its cells as batches of raw columns."""
