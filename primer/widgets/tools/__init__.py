"""The pages that are tools and not lessons."""
