"""Notebooks as they are stored on disk."""

import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from primer.errors import InputError

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_IMPORT = re.compile(r"(?m)(?:^|;)[ \t]*(?:from|import(?:[ \t]+[\w. ]+,)*)[ \t]*\bprimer\b")


def read_notebook(path: Path) -> NotebookNode:
    """Read a notebook, or say why it cannot be read."""
    try:
        notebook: NotebookNode = nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{path} cannot be read as a notebook ({error}).") from error
    return notebook


def plain_traceback(error: NotebookNode) -> str:
    """An error output's traceback, without its terminal colors."""
    return re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))


def drop_widget_views(model: dict[str, Any], **_: Any) -> None:
    """A Jupyter pre-save hook: keep each widget's result as text in place of its live view.

    A view outlives its kernel only as "model not found". Notebooks that do not use the primer, or
    that save their widgets' state, are left alone.
    """
    if model.get("type") != "notebook" or not (notebook := model.get("content")):
        return
    code = [cell for cell in notebook.get("cells", []) if cell.get("cell_type") == "code"]
    uses_primer = any(_IMPORT.search("".join(cell.get("source", ""))) for cell in code)
    if uses_primer and "widgets" not in notebook.get("metadata", {}):
        for cell in code:
            for output in cell.get("outputs", []):
                output.get("data", {}).pop(WIDGET_VIEW, None)
