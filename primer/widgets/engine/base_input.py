"""An input is a trait that knows how to build its own control."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import ipywidgets
import traitlets

from primer.errors import InputError

Value = TypeVar("Value")


class Link(NamedTuple):
    """What a control needs from its widget.

    ``submit`` sets the input. ``complain`` shows a message about text that cannot be read, until
    the input is next set. All of a widget's controls share one ``layout``, to keep pages light.
    """

    submit: Callable[[Any], None]
    complain: Callable[[str], None]
    current: Callable[[], Any]
    layout: ipywidgets.Layout


class Control(NamedTuple):
    """The ipywidgets for one input, and the function that makes them show a value.

    The widget ignores what they submit while ``show`` runs.
    """

    widgets: Sequence[ipywidgets.DOMWidget]
    show: Callable[[Any], None]


class Input(traitlets.TraitType[Value, Value]):
    """Subclass this for a new kind of control."""

    name: str

    def __init__(self, label: str, default: Value) -> None:
        super().__init__(default_value=default, help=label)
        self.label = label

    def control(self, link: Link) -> Control:
        """Build the control. An input without one is set only from Python or by a preset."""
        return Control((), lambda value: None)

    def check(self, value: Value) -> None:
        """Raise ``InputError`` for a value of the right type that makes no sense."""

    def extremes(self) -> Sequence[Value]:
        """The control's ends and options, and the limits of what may be typed. Tests try each."""
        return ()

    def to_json(self, value: Value) -> Any:
        """The value as the browser keeps it, to give back after a reload. None is not kept."""
        return value if isinstance(value, str | int | float) else None

    def from_json(self, kept: Any) -> Any:
        """The way back from ``to_json``. The result is then validated."""
        return kept

    def annotation(self) -> str:
        """The type of a starting value, for the widget's signature."""
        kind = type(self.shown_default())
        return kind.__name__ if kind in (bool, int, float, str) else "Any"

    def shown_default(self) -> Any:
        """The starting value as a user would write it."""
        return self.default_value

    def describe(self) -> str:
        """A line for the widget's help."""
        return f"“{self.label}”." if self.label else "Set from Python only."


class Words(Input[str]):
    """Wording for the sentence, such as what the events are called. It has no control."""

    def __init__(self, default: str = "") -> None:
        super().__init__("", default)

    def describe(self) -> str:
        return "Wording for the sentence and the chart."

    def validate(self, obj: Any, value: Any) -> str:
        if not isinstance(value, str):
            raise InputError(f"{self.name} must be text, but it is {value!r}.")
        return value
