"""Step 4, protect: replaces card numbers before anything is stored."""
