"""Speed and accuracy beside peers, measured in the same run."""
