"""Steadier rates for small areas, and how sure their ranks are."""
