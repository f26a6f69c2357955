"""The parameters of the algorithms that find communities, a module for each."""
