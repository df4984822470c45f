"""The course as a book of live pages, for the course's own server or for Jupyter's.

A page is sent in three parts: all its prose at once, then Voilà's front end, then each code
cell's outputs as the kernel makes them. The learner reads, and the browser loads its scripts,
while the cells run. The code itself is never sent.
"""

import logging
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from tornado import web

from primer.course.assets import Assets
from primer.course.content import Content, content_of
from primer.course.handlers import BookHandler
from primer.course.kernels.pool import KernelPool, OpenPage
from primer.course.kernels.routes import ROUTES as KERNEL_ROUTES
from primer.course.limits import RefusedError
from primer.course.pages import Page, pages
from primer.course.room.state import Room
from primer.errors import InputError

log = logging.getLogger("primer")

_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("primer.course"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


class Book:
    """A folder of notebooks, with the kernels and files that bring them to life."""

    def __init__(
        self, folder: Path, kernels: KernelPool, *, base_url: str = "/", room: Room | None = None
    ) -> None:
        self.room = room
        self.folder = folder
        self.kernels = kernels
        self.base_url = base_url
        self.assets = Assets(base_url, kernels.scripts)

    def routes(self) -> list[tuple[Any, ...]]:
        """Routes relative to the server's base URL."""
        return [
            *self.assets.routes(),
            *((pattern, handler, {"book": self}) for pattern, handler in KERNEL_ROUTES),
            ("primer/?", FirstPageHandler, {"book": self}),
            (r"primer/([^/]+)\.ipynb", PageHandler, {"book": self}),
        ]

    def render(self, template: str, **values: Any) -> str:
        return _templates.get_template(template).render(
            assets=self.assets.url, base_url=self.base_url, in_a_room=bool(self.room), **values
        )


class FirstPageHandler(BookHandler):
    @web.authenticated
    def get(self) -> None:
        if not (contents := pages(self.book.folder)):
            raise web.HTTPError(404)
        self.redirect(f"{self.base_url}primer/{quote(contents[0].path.name)}")


class PageHandler(BookHandler):
    _open: OpenPage | None = None
    _learner_left = False

    def on_connection_close(self) -> None:
        self._learner_left = True
        if self._open:
            self.book.kernels.release(self._open.id)

    @web.authenticated
    async def get(self, name: str) -> None:
        try:
            contents = pages(self.book.folder)
            position = next((at for at, page in enumerate(contents) if page.name == name), None)
            if position is None:
                raise web.HTTPError(404)
            content = content_of(contents[position])
        except InputError as error:
            log.error("%s", error)
            raise web.HTTPError(500) from error

        self.note_activity()
        self.set_header("Cache-Control", "no-store")
        # Asks a proxy in front of the server to pass each part on as it comes.
        self.set_header("X-Accel-Buffering", "no")
        self._send(
            "page.html",
            page=contents[position],
            contents=contents,
            previous=contents[position - 1] if position else None,
            next=contents[position + 1] if position + 1 < len(contents) else None,
            prose=content.prose,
            xsrf=self.xsrf_token.decode(),
        )
        if content.code:
            await self._bring_to_life(contents[position], content)
        self.write("</body></html>")

    async def _bring_to_life(self, page: Page, content: Content) -> None:
        kernels, assets = self.book.kernels, self.book.assets
        serves_vega = await assets.vega() is not None
        if self._learner_left:
            return
        try:
            self._open = kernels.admit(self.learner, alone=content.alone)
            config = {**assets.page_config, "kernelId": self._open.id}
            self._send("front_end.html", config=config, serves_vega=serves_vega)
            async for index, outputs in kernels.run(self._open, page.path.name, content.code):
                shown = [each for output in outputs if (each := _for_learner(output, page))]
                self._send("outputs.html", index=index, outputs=shown)
        except RefusedError as error:
            self._send("failure.html", message=str(error))
            if self._open:
                kernels.release(self._open.id, str(error))

    def _send(self, template: str, **values: Any) -> None:
        self.write(self.book.render(template, **values))
        self.flush()


def _for_learner(output: dict[str, Any], page: Page) -> dict[str, Any] | None:
    """An output in the form that Voilà draws. Warnings go to the server's log."""
    if output.get("name") == "stderr":
        log.warning("A cell of %s warned: %s", page.path.name, output["text"].strip())
        return None
    data = output.get("data") or {"text/plain": output["text"]}
    return {"data": data, "metadata": output.get("metadata", {}), "trusted": True}
