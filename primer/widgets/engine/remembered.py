"""A widget whose answers the learner's browser keeps. Nothing is kept on the server."""

import contextlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from primer.widgets.engine.scripts import BROWSER, sent

# A progress file can be edited or damaged. What cannot be restored is left as it was.
_UNFIT = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


def remembering(*scripts: Path) -> Any:
    """The ``_esm`` of a ``Remembered``. Its ``render`` calls ``remember(model, el)``."""
    return sent(BROWSER / "memory.js", BROWSER / "remembered.js", *scripts)


class Remembered(anywidget.AnyWidget):
    """Calls ``_remember`` when the learner acts, and gets ``_restore`` when it is next shown."""

    _key = traitlets.Unicode().tag(sync=True)
    _wants_history = traitlets.Bool(False).tag(sync=True)

    def __init__(self, key: str, **options: Any) -> None:
        super().__init__(_key=key, **options)
        self.on_msg(self._on_restore)

    def _remember(self, state: Any, *, done: bool, missed: bool = False) -> None:
        """Keep ``state``, which is JSON and is a stored format: later releases must read it.

        ``done`` counts toward the chapter's progress, and ``missed`` brings a question back.
        """
        self.send({"remember": {"state": state, "done": done, "missed": missed}})

    def _announce(self, **answer: Any) -> None:
        """Fire ``primer:answer`` in the page. It goes further only in a room with a facilitator."""
        self.send({"answer": {"key": self._key, **answer}})

    def _restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        """Take up a kept ``state``, which may be None, or not what was kept.

        With ``_wants_history``, ``missed`` says of every key answered whether it was missed.
        """
        raise NotImplementedError

    def _on_restore(self, widget: Any, content: Any, buffers: Any) -> None:
        if content == {"need": "reply"}:
            self.send({"reply": True})
        elif isinstance(content, dict) and "restore" in content:
            with contextlib.suppress(*_UNFIT):
                self._restore(content["restore"], dict(content.get("missed", {})))
            self.send({"restored": True})
