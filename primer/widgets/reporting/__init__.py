"""Chapter 12: what may be published, and in which words."""

WIDGETS = ("GuidelineExplorer", "HiddenCount")
