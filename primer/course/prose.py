"""A notebook's prose as HTML, with a place for each code cell's outputs."""

import re
from dataclasses import dataclass
from html import escape, unescape
from itertools import cycle
from typing import Any

import mistune
from nbformat import NotebookNode

_LETTERS_ON_A_PHONE = 38


@dataclass(frozen=True)
class Section:
    """A second-level heading, for the contents."""

    anchor: str
    title: str


@dataclass(frozen=True)
class Prose:
    """``cells`` has the HTML of each cell in order, and None in place of one that has code."""

    cells: list[str | None]
    sections: list[Section]


class _Renderer(mistune.HTMLRenderer):
    def __init__(self) -> None:
        super().__init__(escape=False, allow_harmful_protocols=["attachment:"])
        self.sections: list[Section] = []
        self._anchors: set[str] = set()

    def heading(self, text: str, level: int, **attrs: Any) -> str:
        title = unescape(re.sub(r"<[^>]*>", "", text))
        # JupyterLab's form of anchor, so that one link to a section works in both views.
        anchor = title.replace(" ", "-")
        while anchor in self._anchors:
            anchor += "-"
        self._anchors.add(anchor)
        if level == 2:
            self.sections.append(Section(anchor, title))
        return f'<h{level} id="{escape(anchor)}">{text}</h{level}>\n'


def render_prose(notebook: NotebookNode) -> Prose:
    renderer = _Renderer()
    markdown = mistune.create_markdown(renderer=renderer, plugins=["strikethrough", "table", "url"])
    cells: list[str | None] = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cells.append(_scroll_tables(_inline_attachments(str(markdown(cell.source)), cell)))
        else:
            cells.append(None if cell.cell_type == "code" and cell.source.strip() else "")
    return Prose(cells, renderer.sections)


def _inline_attachments(html: str, cell: NotebookNode) -> str:
    """The server gives out no files, so a pasted picture travels inside the page."""
    for name, bundle in cell.get("attachments", {}).items():
        for kind, data in bundle.items():
            source = f'"attachment:{mistune.escape_url(name)}"'
            html = html.replace(source, f'"{escape(f"data:{kind};base64,{data}")}"')
    return html


def _scroll_tables(html: str) -> str:
    """A table wider than a tablet scrolls on its own. On a phone a wide one becomes a list."""
    return re.sub(r"(?s)<table\b.*?</table>", lambda table: _framed(table[0]), html)


def _framed(table: str) -> str:
    rows = [
        [re.sub(r"<[^>]*>", "", cell) for cell in re.findall(r"(?s)<t[hd]\b.*?</t[hd]>", row)]
        for row in table.split("</tr>")[:-1]
    ]
    columns = zip(*rows, strict=False)
    narrowest = sum(2 + max(map(len, " ".join(each).split()), default=0) for each in columns)
    if narrowest <= _LETTERS_ON_A_PHONE:
        return f'<div class="book-table" tabindex="0">{table}</div>'
    headings = cycle(escape(unescape(each)) for each in rows[0])
    table = re.sub(r"<td\b", lambda _: f'<td data-heading="{next(headings)}"', table)
    return f'<div class="book-table book-wide" tabindex="0">{table}</div>'
