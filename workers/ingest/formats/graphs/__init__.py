"""The formats made for graphs, which name their own columns."""
