"""Widgets that ask the learner and mark the answer."""

WIDGETS = ("Predict", "Exercise", "Review", "SelfTest", "Progress")
