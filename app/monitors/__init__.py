"""Fraud jobs that rerun as their dataset grows, and the cases that they open."""
