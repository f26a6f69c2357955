"""ABACUS: groups of nodes that share a community in several layers (Berlingerio, Pinelli and Calabrese)."""
