"""TeraCom: communities as the edges that score above the mean in a rank-1 decomposition. Start at `search`."""
