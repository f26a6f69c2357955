"""Excel workbooks: xlsx and xls give their cells as text, and one sheet becomes the table."""
