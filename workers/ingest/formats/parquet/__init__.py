"""Parquet, whose pages are measured before they are unpacked."""
