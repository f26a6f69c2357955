"""Uploaded graphs and card transactions."""
