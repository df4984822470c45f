"""Chapter 6: combining years and places."""

WIDGETS = ("PoolingYears", "PoolingPlaces")
