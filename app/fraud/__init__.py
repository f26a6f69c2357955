"""The parameters and results of the fraud algorithms."""
