"""The course's exercises: one module a chapter, named ``chapter_NN`` and found by its name.

A module's docstring is its chapter's title, and ``NOTEBOOK`` names its notebook. Its exercises are
in the chapter's order, which gives them their numbers.
"""
