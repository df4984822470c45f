"""What the facilitator sees, worked out by a kernel that has run the page as a learner's has.

So the server itself loads no statistics, and the questions are those of the notebook as it stands.
"""

import asyncio
import csv
import io
import json
import secrets
from typing import Any

from primer.course.content import Content, content_of
from primer.course.kernels.pool import KernelPool, OpenPage
from primer.course.limits import RefusedError
from primer.course.pages import Page
from primer.course.room.state import Question, Room

_VIEW = "application/vnd.jupyter.widget-view+json"
_HEADINGS = ["Page", "Question", "Text", "Vote", "Answer", "Right", "Learners", "Out of", "Share"]


class Projector:
    def __init__(self, room: Room, kernels: KernelPool) -> None:
        self._room, self._kernels = room, kernels
        self._owner = f"facilitator {secrets.token_hex()}"
        self._turn = asyncio.Lock()
        self._open: tuple[Content, OpenPage, list[tuple[str, int]]] | None = None
        self._questions: tuple[Content | None, list[dict[str, Any]]] = None, []

    async def questions(self, page: Page) -> list[dict[str, Any]]:
        """The page's questions in order, with nothing of their answers."""
        if self._questions[0] is not (content := content_of(page)):
            self._questions = content, await self._ask(page, "questions", [])
        return self._questions[1]

    async def slides(self, page: Page, question: Question, stage: str) -> list[dict[str, Any]]:
        replies = await self._ask(page, stage, [question])
        return replies[0]["slides"] if replies else []

    async def summary(self, contents: list[Page]) -> str:
        """A CSV file with a row for each answer to each vote. Excel needs its first character."""
        file = io.StringIO()
        table = csv.writer(file)
        table.writerow(_HEADINGS)
        for page in contents:
            if asked := [each for each in self._room.votes if each.page == page.name]:
                for reply in await self._ask(page, "summary", asked):
                    for row in reply["rows"]:
                        cells = [page.title, reply["label"], reply["text"], *row]
                        table.writerow(map(_not_a_formula, cells))
        return f"\ufeff{file.getvalue()}"

    async def _ask(self, page: Page, wanted: str, asked: list[Question]) -> list[dict[str, Any]]:
        if not (content := content_of(page)).code:
            return []
        async with self._turn:
            # A second try, in case the process dies in the middle of the first.
            for _ in range(2):
                kernel, shown = await self._kernel(page, content)
                votes = [[each.key, each.seed, self._room.rounds(each)] for each in asked]
                request = json.dumps({"wanted": wanted, "shown": shown, "votes": votes})
                cell = f"from primer.course.room import reading; reading.answer({request!r})"
                for outputs in (await self._run(kernel, page, {0: cell})).values():
                    for output in outputs:
                        if "application/json" in output.get("data", ()):
                            return list(output["data"]["application/json"])
        raise RefusedError("The questions of this page could not be read.")

    async def _kernel(self, page: Page, content: Content) -> tuple[OpenPage, list[tuple[str, int]]]:
        if self._open and self._open[0] is content and self._open[1].id in self._kernels.pages:
            return self._open[1:]
        if self._open:
            self._kernels.release(self._open[1].id)
        kernel = self._kernels.admit(self._owner, alone=content.alone, privileged=True)
        try:
            cells = await self._run(kernel, page, content.code)
        except RefusedError:
            self._kernels.release(kernel.id)
            raise
        views = ((o.get("data", {}).get(_VIEW), at) for at, each in cells.items() for o in each)
        self._open = content, kernel, [(view["model_id"], at) for view, at in views if view]
        return self._open[1:]

    async def _run(self, kernel: OpenPage, page: Page, cells: dict[int, str]) -> dict[int, Any]:
        return {at: each async for at, each in self._kernels.run(kernel, page.path.name, cells)}


def _not_a_formula(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell
