"""Turns an uploaded file into a typed table."""
