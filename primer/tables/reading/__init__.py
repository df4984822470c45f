"""Step 1: from the bytes of a file to headings and cells."""
