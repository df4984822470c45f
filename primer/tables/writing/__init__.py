"""Step 6: the report, its charts and its files."""
