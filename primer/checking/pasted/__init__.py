"""Read a result, or a few rows, as a report prints them."""
