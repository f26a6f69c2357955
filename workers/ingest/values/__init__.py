"""Reads a column of raw cells as ids, numbers, flags or times."""
