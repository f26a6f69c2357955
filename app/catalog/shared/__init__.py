"""What the entries of the catalogue are made from."""
