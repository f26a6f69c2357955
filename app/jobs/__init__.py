"""Requests to run an algorithm on a dataset."""
