"""Inputs with a few possible values: dropdowns, a check box and a button."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets

from primer import stats
from primer.errors import InputError
from primer.formatting import listed, percent, typed
from primer.stats import inputs as checks
from primer.widgets.engine import unstyled
from primer.widgets.engine.base_input import Control, Input, Link

_OPTIONS_NAMED = 12
_FITS_BESIDE_LABEL = 16


class Choice(Input[Any]):
    """A dropdown. ``options`` maps each value to its label; the first is the usual default."""

    def __init__(self, label: str, options: Mapping[Any, str], default: Any = None) -> None:
        super().__init__(label, next(iter(options)) if default is None else default)
        self.options = dict(options)

    def validate(self, obj: Any, value: Any) -> Any:
        if value not in list(self.options):
            raise InputError(f"{self.name} must be {self._named()}, but it is {value!r}.")
        return value

    def _named(self) -> str:
        named = [repr(option) for option in self.options]
        many = len(named) > _OPTIONS_NAMED
        return listed([*named[:3], "another in the list"] if many else named, "or")

    def annotation(self) -> str:
        kinds = {type(option) for option in self.options}
        return "float" if kinds <= {int, float} else "str" if kinds == {str} else "Any"

    def describe(self) -> str:
        return f"“{self.label}”: {self._named()}."

    def label_of(self, value: Any) -> str:
        return str(self.options[value])

    def extremes(self) -> Sequence[Any]:
        return list(self.options)

    def control(self, link: Link) -> Control:
        def offered(value: Any) -> tuple[tuple[str, Any], ...]:
            return tuple((self.label_of(each), each) for each in {**self.options, value: ""})

        long = max(map(len, self.options.values())) > _FITS_BESIDE_LABEL
        dropdown = unstyled.Dropdown(
            options=offered(link.current()),
            value=link.current(),
            description=self.label,
            layout=link.layout,
            _dom_classes=["primer-choice", "primer-wide"] if long else ["primer-choice"],
        )

        def show(value: Any) -> None:
            if value not in self.options:
                dropdown.options = offered(value)
            dropdown.value = value

        dropdown.observe(lambda change: link.submit(change.new), "value")
        return Control((dropdown,), show)


class MethodChoice(Choice):
    """The methods of a function in ``stats``."""

    def __init__(
        self, function: Callable[..., Any], default: str | None = None, label: str = "Method"
    ) -> None:
        options = {name: method.label for name, method in stats.methods(function).items()}
        super().__init__(label, options, default)


class Confidence(Choice):
    """The usual levels. Python may set any other."""

    def __init__(self, default: float = 0.95) -> None:
        levels = (0.8, 0.9, 0.95, 0.99, 0.998)
        super().__init__("Confidence level", {each: percent(each) for each in levels}, default)

    def validate(self, obj: Any, value: Any) -> float:
        return checks.level(value)

    def label_of(self, value: float) -> str:
        return percent(value)

    def describe(self) -> str:
        return "The confidence level, as a fraction."


class Per(Choice):
    """The usual multipliers. Python may set any other."""

    def __init__(self, default: float = 100_000) -> None:
        multipliers = (100, 1_000, 10_000, 100_000)
        super().__init__("Multiplier", {each: self.label_of(each) for each in multipliers}, default)

    def validate(self, obj: Any, value: Any) -> float:
        per = checks.multiplier(value)
        return int(per) if per.is_integer() else per

    def label_of(self, value: float) -> str:
        return f"per {typed(value)}"

    def describe(self) -> str:
        return "The multiplier, such as 1_000 for a rate per 1,000."


class Switch(Input[bool]):
    """A check box."""

    def validate(self, obj: Any, value: Any) -> bool:
        if not isinstance(value, bool):
            raise InputError(f"{self.name} must be True or False, but it is {value!r}.")
        return value

    def extremes(self) -> Sequence[bool]:
        return (False, True)

    def control(self, link: Link) -> Control:
        box = ipywidgets.Checkbox(
            link.current(),
            description=self.label,
            indent=False,
            layout=link.layout,
            _dom_classes=["primer-switch"],
        )
        box.observe(lambda change: link.submit(change.new), "value")
        return Control((box,), lambda value: setattr(box, "value", value))


class Action(Input[int]):
    """A button. The value goes up by one with each press, which suits a random seed."""

    def validate(self, obj: Any, value: Any) -> int:
        if isinstance(value, bool) or not isinstance(value, int) or value < 0:
            raise InputError(f"{self.name} must be a whole number, 0 or more, but it is {value!r}.")
        return value

    def extremes(self) -> Sequence[int]:
        return (0, 1, 2)

    def describe(self) -> str:
        return f"The seed of the simulation. “{self.label}” adds one to it."

    def control(self, link: Link) -> Control:
        button = unstyled.Button(
            description=self.label, layout=link.layout, _dom_classes=["primer-action"]
        )
        button.on_click(lambda _: link.submit(link.current() + 1))
        return Control((button,), lambda value: None)
