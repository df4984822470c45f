"""The checker's own kinds of input."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import ipywidgets

from primer.checking import published_examples
from primer.errors import InputError
from primer.widgets.engine import Control, Input, Link, Per, Words

BEST_FIT = ("The best fit", "")


class AsPrinted(Input[str]):
    """A box that keeps a number as text, so that 3.90 is not taken for 3.9. It may be empty."""

    def __init__(self, label: str) -> None:
        super().__init__(label, "")

    def validate(self, obj: Any, value: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | Real):
            raise InputError(f"{self.name} must be text, such as '3.90', but it is {value!r}.")
        return str(value).strip()

    def extremes(self) -> Sequence[str]:
        return ("", "0", "0.05", "-1.80", "1,000,000")

    def control(self, link: Link) -> Control:
        box = ipywidgets.Text(
            link.current(),
            description=self.label,
            continuous_update=False,
            layout=link.layout,
            _dom_classes=["primer-number"],
        )
        box.observe(lambda change: link.submit(change.new.strip()), "value")
        return Control((box,), lambda value: setattr(box, "value", value))


class AnyPer(Per):
    """Sources also print proportions as fractions of 1."""

    def __init__(self, default: float) -> None:
        super().__init__(default)
        self.options = {1: self.label_of(1), **self.options}


class ExampleKey(Words):
    """A key of the catalog, or nothing."""

    def validate(self, obj: Any, value: Any) -> str:
        key = super().validate(obj, value)
        return published_examples.example(key).key if key else ""

    def extremes(self) -> Sequence[str]:
        return ("", "fhop-benchmark", "utah-t-values-1-0.001")


class MethodLabel(Words):
    """A dropdown whose options the widget fills in, since they depend on the measure."""

    def control(self, link: Link) -> Control:
        dropdown = ipywidgets.Dropdown(
            options=[BEST_FIT],
            description="Method for the working",
            layout=link.layout,
            _dom_classes=["primer-choice", "primer-wide"],
        )
        dropdown.observe(lambda change: link.submit(change.new), "value")
        return Control((dropdown,), lambda value: None)


class Pasted(Input[str]):
    """A box of several lines. Its button takes the focus from it, which sends the text."""

    def __init__(self, label: str, button: str, hint: str, samples: Sequence[str]) -> None:
        super().__init__(label, "")
        self._button, self._hint, self._samples = button, hint, samples

    def validate(self, obj: Any, value: Any) -> str:
        if not isinstance(value, str):
            raise InputError(f"{self.name} must be text, but it is {value!r}.")
        return value

    def extremes(self) -> Sequence[str]:
        return ("", *self._samples)

    def control(self, link: Link) -> Control:
        box = ipywidgets.Textarea(
            link.current(),
            description=self.label,
            placeholder=self._hint,
            rows=4,
            continuous_update=False,
            layout=ipywidgets.Layout(flex_flow="column", align_items="stretch"),
            _dom_classes=["primer-pasted"],
        )
        button = ipywidgets.Button(
            description=self._button, layout=link.layout, _dom_classes=["primer-action"]
        )
        box.observe(lambda change: link.submit(change.new), "value")
        button.on_click(lambda _: link.submit(box.value))
        return Control((box, button), lambda value: setattr(box, "value", value))
