"""Step 2, map columns: decides which column plays which role."""
