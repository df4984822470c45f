"""Step 3: apply a description, and get one long table. Nothing here guesses."""
