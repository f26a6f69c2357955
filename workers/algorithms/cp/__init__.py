"""Non-negative CP decomposition of one sparse tensor, or of several that share factors."""
