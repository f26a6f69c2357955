"""One adapter per algorithm: dataset, to arrays, to algorithm, to result rows."""
