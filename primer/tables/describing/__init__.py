"""Step 2, the only one that guesses: what the table holds, with the evidence for it."""
