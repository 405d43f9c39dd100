"""A horizon planned from the stock on hand."""
