"""From an uploaded file to a stored table. Start at `pipeline.py`, which runs the steps in the subpackages."""
