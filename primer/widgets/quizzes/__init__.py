"""Widgets that ask the learner and mark the answer."""

WIDGETS = ("Predict", "Exercise", "Review", "RunningCase", "SelfTest", "Progress")
