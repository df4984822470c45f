"""Run notebooks and store their outputs as stills: ``python -m primer.course.refresh``.

A still is a widget's result as text, with a picture of its chart. It reads well before the
notebook is run, and nbval compares the text with what the live widget says.
"""

import argparse
import hashlib
import os
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from primer.cli import run_guarded
from primer.course.interpreter import KERNEL_NAME, NO_HISTORY, ThisInterpreter
from primer.course.pages import pages
from primer.course.stored import WIDGET_VIEW, plain_traceback, read_notebook
from primer.errors import InputError
from primer.files import write_whole

# No versions, so the file is the same whichever Python wrote it.
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": KERNEL_NAME},
    "language_info": {"name": "python"},
}
_PASSING_CELL_METADATA = ("collapsed", "execution", "scrolled", "trusted")
_SECONDS_A_CELL = 600


def executed(path: Path) -> NotebookNode:
    """The notebook with fresh stills, the same on every run. The file is left alone."""
    notebook = read_notebook(path)
    client = NotebookClient(
        notebook,
        km=AsyncKernelManager(kernel_name=KERNEL_NAME, kernel_spec_manager=ThisInterpreter()),
        allow_errors=True,
        coalesce_streams=True,
        extra_arguments=[NO_HISTORY, "--IPKernelApp.log_level=ERROR"],
        record_timing=False,
        startup_timeout=300,
        store_widget_state=False,
        timeout=_SECONDS_A_CELL,
    )
    try:
        client.execute(cleanup_kc=True, cwd=path.parent, env={**os.environ, "PRIMER_STILL": "1"})
    except (CellTimeoutError, DeadKernelError) as error:
        raise InputError(f"{path.name} did not run to its end: {error}") from error
    for position, cell in enumerate(notebook.cells, start=1):
        for output in cell.get("outputs", []):
            if fault := _fault(output):
                raise InputError(f"{path.name}, cell {position}, {fault}")
    _make_repeatable(notebook)
    return notebook


def refresh(path: Path) -> bool:
    """Store fresh stills in the notebook, and say whether the file changed."""
    content = (nbformat.writes(executed(path)) + "\n").encode("utf-8")
    if content == path.read_bytes():
        return False
    write_whole({path: [content]})
    return True


def _fault(output: NotebookNode) -> str | None:
    if output.output_type == "error":
        return f"fails:\n{plain_traceback(output)}"
    if output.get("name") == "stderr":
        return f"writes to standard error:\n{output.text}"
    if WIDGET_VIEW in output.get("data", {}):
        return 'shows a widget that has no still, and would reopen as "model not found".'
    return None


def _make_repeatable(notebook: NotebookNode) -> None:
    notebook.metadata = nbformat.from_dict(_METADATA)
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]} {cell.source}".encode()).hexdigest()[:12]
        for key in _PASSING_CELL_METADATA:
            cell.metadata.pop(key, None)
        # JupyterLab folds such a cell, whose code may hold the answer.
        if cell.cell_type == "code" and "Predict(" in cell.source:
            cell.metadata.jupyter = {"source_hidden": True}


def main(argv: Sequence[str] | None = None) -> int:
    """Refresh each notebook. One that fails is left as it was, and the rest go on."""
    parser = argparse.ArgumentParser(
        prog="python -m primer.course.refresh",
        description="Run notebooks and store their outputs as stills.",
    )
    parser.add_argument("notebooks", nargs="*", type=Path, help="by default, the whole course")
    status = 0
    for path in parser.parse_args(argv).notebooks or [page.path for page in pages()]:
        try:
            print(f"{path.name}: {'refreshed' if refresh(path) else 'unchanged'}", flush=True)
        except InputError as error:
            print(error, file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    raise SystemExit(run_guarded(main))
