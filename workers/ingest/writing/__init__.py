"""Step 5, write: stores the rows as Parquet, counts them and compares them with the dataset."""
