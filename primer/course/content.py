"""A notebook made ready to serve, once and not at every visit."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from primer.course.pages import Page, notebook_folder
from primer.course.prose import Prose, render_prose
from primer.course.stored import read_notebook


@dataclass(frozen=True)
class Content:
    """``code`` has each code cell by its position. ``alone`` says that it needs its own process."""

    prose: Prose
    code: dict[int, str]
    alone: bool


def content_of(page: Page) -> Content:
    return _content(page.path, page.path.stat().st_mtime_ns)


@lru_cache(maxsize=64)
def _content(path: Path, modified: int) -> Content:
    """``modified`` is only part of the cache key: an edited notebook is read again."""
    notebook = read_notebook(path)
    prose = render_prose(notebook)
    code = {at: notebook.cells[at].source for at, html in enumerate(prose.cells) if html is None}
    # An uploaded table can be slow, large or malformed, and others' notebooks can do anything.
    uploads = any("OwnTable" in source for source in code.values())
    return Content(prose, code, alone=uploads or path.parent != notebook_folder())
