"""The `cometary` command."""
