"""What a whole room does together."""

WIDGETS = ("YourCounty",)
