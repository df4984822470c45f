"""The pages that are tools and not lessons."""

WIDGETS = ("ExampleChecker", "ReferenceTables", "OwnTable")
