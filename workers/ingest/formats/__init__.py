"""File formats. Each presents a file as a `RawTable`, and knows nothing of what its cells mean."""
