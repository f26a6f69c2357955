"""HyCoM-FIT: communities as the hyperbolas that shorten a graph's description. Start at `search`."""
