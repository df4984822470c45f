"""The files that a page loads: our style, Voilà's front end, and the chart library.

All are served from here, because health departments' networks often block outside hosts. Their
addresses contain a stamp that is new each time the server starts, so browsers may keep them.
"""

import asyncio
import gzip
import logging
import mimetypes
import secrets
from collections.abc import Mapping
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from tornado import web

from primer.course import internals

log = logging.getLogger("primer")

# Windows takes these from its registry, where .js is often text/plain, which browsers will not run.
_CONTENT_TYPES = {".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8"}


class Assets:
    """Knows where each file is on disk, and at what address a page finds it."""

    def __init__(self, base_url: str, scripts: Mapping[str, str]) -> None:
        self._scripts = scripts
        self._base_url = base_url
        self.url = f"{base_url}primer/assets/{secrets.token_hex(4)}"
        self._vega: asyncio.Future[Path | None] | None = None

    def routes(self) -> list[tuple[Any, ...]]:
        """Routes relative to the server's base URL. Any stamp is served, for tabs left open."""
        folders = {
            "book": Path(__file__).with_name("static"),
            "engine": Path(__file__).parents[1] / "widgets" / "engine" / "browser",
            **internals.front_end_folders(),
        }
        # A proxy may write the @ of an extension's name as %40.
        folders = {key.replace("@", "(?:@|%40)"): folder for key, folder in folders.items()}
        prefix = r"primer/assets/\w+"
        return [
            (rf"{prefix}/vega\.js", _VegaHandler, {"assets": self}),
            (rf"{prefix}/widgets/(\w+\.js)", _ScriptHandler, {"scripts": self._scripts}),
            *((f"{prefix}/{key}/(.+)", _FileHandler, {"path": str(folder)})
              for key, folder in folders.items()),
        ]  # fmt: skip

    @cached_property
    def page_config(self) -> dict[str, Any]:
        """What Voilà's front end reads at its start, all but the kernel's id."""
        return internals.front_end_config(self._base_url, self.url)

    def vega(self) -> asyncio.Future[Path | None]:
        """The chart library's file, built on first use. None if it cannot be."""
        if self._vega is None:
            self._vega = asyncio.get_running_loop().run_in_executor(None, _build_vega)
        return self._vega


def _build_vega() -> Path | None:
    try:
        from primer.charts.runtime import bundle_path

        return bundle_path()
    except Exception as error:
        log.warning("Each page will get the chart library from its kernel, slowly: %s", error)
        return None


def _keep_for_good(handler: web.RequestHandler) -> None:
    handler.set_header("Cache-Control", "public, max-age=31536000, immutable")


@lru_cache(maxsize=512)
def _packed(path: Path, modified: int) -> bytes:
    """Packing megabytes of script again for each new browser would hold up a room that arrives."""
    return gzip.compress(path.read_bytes(), 6)


def _send_file(handler: web.RequestHandler, path: Path) -> None:
    _keep_for_good(handler)
    guess = _CONTENT_TYPES.get(path.suffix) or mimetypes.guess_type(path)[0]
    handler.set_header("Content-Type", guess or "application/octet-stream")
    accepted = "gzip" in handler.request.headers.get("Accept-Encoding", "")
    if accepted and handler.settings.get("compress_response"):
        handler.set_header("Content-Encoding", "gzip")
        handler.write(_packed(path, path.stat().st_mtime_ns))
    else:
        handler.write(path.read_bytes())


class _FileHandler(web.StaticFileHandler):
    """Libraries' files hold nothing of the user's, and the page that asks for a code needs them."""

    async def get(self, path: str, include_body: bool = True) -> None:
        self.path = self.parse_url_path(path)
        inside = self.validate_absolute_path(
            self.root, self.get_absolute_path(self.root, self.path)
        )
        if inside:
            _send_file(self, Path(inside))

    def compute_etag(self) -> None:
        return None


class _ScriptHandler(web.RequestHandler):
    def initialize(self, scripts: Mapping[str, str]) -> None:
        self._scripts = scripts

    def get(self, name: str) -> None:
        if name not in self._scripts:
            raise web.HTTPError(404)
        _keep_for_good(self)
        self.set_header("Content-Type", _CONTENT_TYPES[".js"])
        self.write(self._scripts[name])


class _VegaHandler(web.RequestHandler):
    def initialize(self, assets: Assets) -> None:
        self._assets = assets

    async def get(self) -> None:
        if (path := await self._assets.vega()) is None:
            raise web.HTTPError(404)
        _send_file(self, path)
