"""Step 3, parse: reads raw cells as ids, numbers, flags and times, and decides which rows are kept."""
