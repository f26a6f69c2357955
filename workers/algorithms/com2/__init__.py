"""Com2: communities as the blocks of a tensor that shorten its description. Start at `search`."""
