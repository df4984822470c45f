"""Saving, loading and erasing a learner's progress, wherever widgets show."""

from pathlib import Path

import anywidget

from primer.widgets.engine import Displayed
from primer.widgets.engine.scripts import BROWSER, sent

_HERE = Path(__file__).parent


class Progress(Displayed, anywidget.AnyWidget):
    """Buttons that save the learner's guesses and answers to a file, load them, or erase them.

    All of it happens in the browser. Python is sent nothing.

    Examples
    --------
    >>> from primer import widgets
    >>> widgets.Progress()
    Buttons to save your progress to a file, to load it, and to erase it.
    """

    _esm = sent(BROWSER / "memory.js", BROWSER / "progress_file.js", _HERE / "progress.js")
    _css = sent(BROWSER / "progress_file.css")

    def __init__(self) -> None:
        super().__init__(_dom_classes=["primer-progress-file"])

    def __repr__(self) -> str:
        return "Buttons to save your progress to a file, to load it, and to erase it."
