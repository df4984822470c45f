"""Step 4: from counts to figures, intervals and verdicts."""
