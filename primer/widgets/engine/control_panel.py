"""A widget's controls: all of them, or the few that a lesson names and a button for the rest."""

from collections.abc import Callable, Sequence

import ipywidgets

from primer.widgets.engine import unstyled
from primer.widgets.engine.base_input import Control

Widgets = Sequence[ipywidgets.DOMWidget]


class Controls(dict[str, Control]):
    """Controls by their input's name. Each is built when it is first asked for."""

    def __init__(self, build: Callable[[str], Control]) -> None:
        super().__init__()
        self._build = build

    def __missing__(self, name: str) -> Control:
        self[name] = self._build(name)
        return self[name]


class ControlPanel(ipywidgets.VBox):
    """Shows ``first``. If there is a ``rest``, a button adds it and calls ``toggled``."""

    children: Widgets

    def __init__(
        self,
        first: Widgets,
        rest: Callable[[], Widgets] | None,
        toggled: Callable[[], None],
        layout: ipywidgets.Layout,
    ) -> None:
        self._rest, self._toggled = rest, toggled
        self._added: Widgets = ()
        self.is_brief = rest is not None
        if rest is not None:
            self._more = unstyled.Button(
                description="More controls", layout=layout, _dom_classes=["primer-more"]
            )
            self._more.on_click(lambda _: self.toggle())
            first = [*first, self._more]
        super().__init__(first, layout=layout, _dom_classes=["primer-controls"])

    def toggle(self) -> None:
        """The rest come after the button, so that the keyboard keeps its place."""
        assert self._rest is not None
        self.is_brief = not self.is_brief
        kept = [each for each in self.children if each not in self._added]
        self._added = () if self.is_brief else [w for w in self._rest() if w not in kept]
        self.children = [*kept, *self._added]
        self._more.description = "More controls" if self.is_brief else "Fewer controls"
        self._toggled()
