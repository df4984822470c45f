"""Step 5: withhold whatever would give a private count away."""
