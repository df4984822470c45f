"""The part of a Predict that takes the guess. It is sent nothing of the answer until then."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import traitlets

from primer.charts import Axis
from primer.charts.axes import round_up
from primer.errors import InputError
from primer.formatting import plain
from primer.widgets.engine.answer import marked_up
from primer.widgets.engine.remembered import Remembered, remembering
from primer.widgets.engine.scripts import sent
from primer.widgets.quizzes.predict.prediction import Guess, Prediction

_HERE = Path(__file__).parent
_DRAG_STEPS = 200


class GuessView(Remembered):
    """Holds the guess, and calls ``changed`` when it, or the cover, changes."""

    _esm = remembering(_HERE / "scale.js", _HERE / "guess.js")
    _css = sent(_HERE / "guess.css")
    _frame = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        key: str,
        prediction: Prediction,
        then: str,
        on_chart: bool,
        changed: Callable[[], None],
    ) -> None:
        super().__init__(key, _dom_classes=["primer-guess"])
        self._prediction, self._then, self._changed = prediction, then, changed
        self._on_chart = on_chart
        self.guess: Guess | None = None
        self.skipped = self.reveal_all = False
        self._serial = 0
        self._frame = self._content()
        self.on_msg(self._on_message)

    @property
    def covered(self) -> bool:
        return self.guess is None and not (self.skipped or self.reveal_all)

    def settle(self, guess: Guess | None, *, skipped: bool = False) -> None:
        """Take a guess, a skip, or neither, which asks again."""
        self.guess, self.skipped = guess, skipped
        self._show()
        self._remember({"guess": guess, "skipped": skipped}, done=guess is not None or skipped)
        if guess is not None:
            kind, close = self._prediction.kind, self._prediction.is_close(guess)
            self._announce(kind=kind, response=guess, right=close)

    def _restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        self.guess = None if state["guess"] is None else self._prediction.read(state["guess"])
        self.skipped = bool(state["skipped"])
        self._show()

    def _on_message(self, widget: Any, content: Any, buffers: Any) -> None:
        action = content.get("action") if isinstance(content, dict) else None
        if action == "guess" and self.guess is None:
            try:
                self.settle(self._prediction.read(content.get("response")))
            except InputError as error:
                self._show(problem=str(error))
        elif action == "skip" and self.guess is None:
            self.settle(None, skipped=True)
        elif action == "again":
            self.settle(None)
        elif action == "reveal":
            self.reveal_all = bool(content.get("all"))
            self._show()

    def _show(self, **extra: str) -> None:
        # The count makes a repeated message a change, so that it is announced again.
        self._serial += 1
        self._changed()
        self._frame = {**self._content(), **extra, "serial": self._serial}

    def _content(self) -> dict[str, Any]:
        asked = self._prediction
        frame: dict[str, Any] = {
            "question": marked_up(asked.question),
            "kind": asked.kind,
            "choices": list(asked.choices),
            "unit": asked.unit,
            "scale": _scale(asked.axis, asked.decimals),
            "across": asked.across and _ends(asked.across),
            "covered": self.covered,
            "reveal_all": self.reveal_all,
        }
        if self.covered:
            return frame
        frame["then"] = marked_up(self._then)
        if self.guess is None:
            answer = asked.words(asked.truth).rstrip(".")
            return frame | {"gap": marked_up(f"The answer is: **{answer}**.")}
        return frame | {
            "gap": marked_up(asked.gap(self.guess)),
            "guess": self.guess,
            "on_chart": self._on_chart,
            "truth": asked.truth,
            "texts": [asked.words(each, unit=False) for each in (self.guess, asked.truth)],
        }


def _scale(axis: Axis, decimals: int) -> dict[str, Any]:
    step = max(round_up((axis.high - axis.low) / _DRAG_STEPS), 10.0**-decimals)
    ticks = list(axis.labels().items())
    return {"low": axis.low, "high": axis.high, "ticks": ticks, "step": step}


def _ends(axis: Axis) -> list[str]:
    # They are usually years, which take no comma.
    return [plain(end, 8).replace(",", "") for end in (axis.low, axis.high)]
