"""A widget's signature and help, written from its inputs."""

import inspect
import textwrap
from collections.abc import Mapping
from typing import Any

from primer.widgets.engine.answer import literal
from primer.widgets.engine.base_input import Input

_CONTROLS = """controls : list of str, optional
    Open with only these inputs' controls. The rest, and the line of Python, are one click away.
    ``"examples"`` names the list of examples. By default all are shown."""

_REST = """Attributes
----------
result : object
    The result for the present inputs, with its ``working``, or None while there is a problem.
sentence : str
    The answer in words.
chart : altair.Chart
    The present picture, or None if there is none.
problem : str
    Why the present inputs have no answer, or an empty text.

Methods
-------
set(**values)
    Change several inputs with one redraw. Each input is also an attribute.
reset()
    Go back to the starting values."""


class _Source(str):
    """Prints as it stands, where ``inspect`` would put quotes around it."""

    __repr__ = str.__str__


def signature(inputs: Mapping[str, Input[Any]]) -> inspect.Signature:
    """Every input as a keyword, with its type and its starting value."""
    keywords = [(name, each.annotation(), each.shown_default()) for name, each in inputs.items()]
    return inspect.Signature(
        [
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, annotation=_Source(kind), default=default
            )
            for name, kind, default in [*keywords, ("controls", "Sequence[str] | None", None)]
        ]
    )


def docstring(name: str, story: str, inputs: Mapping[str, Input[Any]]) -> str:
    """The class's own story, then NumPy-style sections."""
    parameters = [
        f"{key} : {each.annotation()}, default {literal(each.shown_default())}\n"
        + textwrap.fill(each.describe(), 96, initial_indent="    ", subsequent_indent="    ")
        for key, each in inputs.items()
    ]
    first = [f"{key}={literal(each.shown_default())}" for key, each in inputs.items()][:2]
    story, _, own_example = inspect.cleandoc(story).partition("\n\nExamples\n--------\n")
    example = own_example or (
        f">>> from primer import widgets\n>>> widget = widgets.{name}({', '.join(first)})\n"
        ">>> words, numbers = widget.sentence, widget.result\n>>> widget.problem\n''"
    )
    sections = [story, "\n".join(["Parameters\n----------", *parameters, _CONTROLS]), _REST]
    return "\n\n".join([*sections, f"Examples\n--------\n{example}"])
