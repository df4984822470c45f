"""Running a page's cells with IPython, and giving what they display to that page."""

import ast
import contextlib
import io
import json
import sys
import traceback
from types import CodeType
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets import TraitError
from traitlets.config import Config

from primer.course.kernels import wire
from primer.course.kernels.kernel import Kernel

_FAILED = (
    "This part of the page could not be shown. The window that runs the course has the details."
)
# A page that fails at every move must not fill the facilitator's window.
_FAULTS_TO_REPORT = 5


class Shell(InteractiveShell):
    """One for the process. Everything that it shows goes to the page that is being served."""

    @classmethod
    def start(cls) -> "Shell":
        # With no history, nothing of a page is kept here or written to disk.
        config = Config({"HistoryManager": {"enabled": False}})
        shell: Shell = cls.instance(
            config=config, display_pub_class=_Publisher, displayhook_class=_LastValue, cache_size=0
        )
        sys.stdout, sys.stderr = _Stream("stdout"), _Stream("stderr")
        return shell

    @property
    def kernel(self) -> "Shell":
        """Libraries take a shell that has one for a notebook's, and Output asks it for a parent."""
        return self

    def get_parent(self) -> wire.Message:
        return {"header": {"msg_id": "cell", **Kernel.current().request["header"]}}

    def enable_gui(self, gui: Any = None) -> None:
        """Pictures are shown in the page, so ``%matplotlib`` needs no window."""

    def showsyntaxerror(self, *_: Any, **__: Any) -> None:
        self.showtraceback()

    def showtraceback(self, *_: Any, **__: Any) -> None:
        """The learner is told that a cell failed, and only the facilitator why."""
        page, error = Kernel.current(), sys.exception()
        if page.outputs is not None:
            _show({"text/html": f'<p class="book-failed" role="alert">{_FAILED}</p>'})
            report(f"A cell of {page.name} failed.\n{traceback.format_exc().rstrip()}")
        elif not isinstance(error, TraitError):
            report(f"A widget of {page.name} failed.\n{traceback.format_exc().rstrip()}")

    def run_shared(self, source: str) -> None:
        """Run a cell in the page's own namespace. ``run_cell`` has one for the whole process."""
        namespace = Kernel.current().namespace
        try:
            statements, last = _compiled(self.transform_cell(source))
            exec(statements, namespace)
            if last and (value := eval(last, namespace)) is not None:
                _show(*self.display_formatter.format(value))  # type: ignore[union-attr]
        except Exception:
            self.showtraceback()

    async def run_alone(self, source: str) -> None:
        """Run a cell just as a notebook would, with magics and ``await``."""
        self.events.trigger("pre_execute")
        try:
            transformed = self.transform_cell(source)
            await self.run_cell_async(source, store_history=False, transformed_cell=transformed)
        except Exception:
            self.showtraceback()
        self.events.trigger("post_execute")


def report(text: str) -> None:
    """Write in the server's log."""
    page = Kernel.current()
    page.faults += 1
    if page.faults <= _FAULTS_TO_REPORT:
        page.send("log", text)


def _compiled(source: str) -> tuple[CodeType, CodeType | None]:
    """A cell's statements, and the expression at its end whose value is shown."""
    tree, last = ast.parse(source), None
    if tree.body and isinstance(end := tree.body[-1], ast.Expr) and source.rstrip()[-1] != ";":
        last = compile(ast.Expression(end.value), "<cell>", "eval")
        tree.body.pop()
    return compile(tree, "<cell>", "exec"), last


def _show(data: dict[str, Any], metadata: dict[str, Any] | None = None) -> None:
    if data:
        plain = json.loads(wire.to_json({"data": data, "metadata": metadata or {}}))
        _add({"output_type": "display_data", **plain})


def _add(output: dict[str, Any]) -> None:
    page = Kernel.current()
    catcher = page.widgets.get(page.catchers[-1]) if page.catchers else None
    if catcher is None and page.outputs is None:
        return
    outputs = [] if page.clear_next else list(catcher.outputs if catcher else page.outputs or ())
    page.clear_next = False
    if "text" in output and outputs and outputs[-1].get("name") == output["name"]:
        output = {**output, "text": outputs.pop()["text"] + output["text"]}
    if catcher:
        catcher.outputs = (*outputs, output)
    else:
        page.outputs = [*outputs, output]


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, metadata: Any = None, *_: Any, **__: Any) -> None:
        _show(data, metadata)

    def clear_output(self, wait: bool = False) -> None:
        page = Kernel.current()
        if wait:
            page.clear_next = True
        elif page.catchers and (catcher := page.widgets.get(page.catchers[-1])):
            catcher.outputs = ()
        elif page.outputs:
            page.outputs = []


class _LastValue(DisplayHook):
    def __call__(self, result: Any = None) -> None:
        ends_quietly = self.exec_result and self.exec_result.info.raw_cell.rstrip().endswith(";")
        if result is not None and not ends_quietly:
            _show(*self.compute_format_data(result))


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, name: str) -> None:
        self._name = name

    def write(self, text: str) -> int:
        # What is printed outside any page has nowhere to go.
        with contextlib.suppress(RuntimeError):
            _add({"output_type": "stream", "name": self._name, "text": text})
        return len(text)
