"""The parameters and results of the community algorithms."""
