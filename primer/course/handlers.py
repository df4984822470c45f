"""What every handler of the book shares: who is asking, and how a mistake is answered."""

from __future__ import annotations

import asyncio
from datetime import UTC, datetime
from functools import partial
from typing import TYPE_CHECKING, Any

from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.base.websocket import WebSocketMixin
from tornado import websocket

from primer.course import limits

if TYPE_CHECKING:
    from primer.course.book import Book


class BookHandler(JupyterHandler):
    """Answers a mistake with a plain page of the book's own."""

    def initialize(self, book: Book) -> None:
        self.book = book

    @property
    def learner(self) -> str:
        """Who is asking. With a shared token, Jupyter names each browser in a signed cookie."""
        return str(self.current_user.username)

    def note_activity(self) -> None:
        """Binder and a hub stop a server that seems idle, and see no kernel of ours at work."""
        self.settings["primer_last_activity"] = datetime.now(UTC)

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        self.finish(self.book.render("error.html", status=status_code))


class BookSocket(WebSocketMixin, websocket.WebSocketHandler, BookHandler):
    """A socket with Jupyter's check of the origin and its pings, and a bound on what it holds."""

    _unsent = 0

    def set_default_headers(self) -> None:
        """A page's headers mean nothing on a socket."""

    def open(self, *args: str, **kwargs: str) -> None:
        super().open()
        # A move is answered by several small messages. TCP would hold the last back for 40 ms.
        self.set_nodelay(True)

    def deliver(self, messages: list[bytes | str]) -> None:
        """Send, unless the browser has gone or has stopped reading."""
        if self._unsent > self.most_unsent():
            self.close(1008, "The browser is not reading.")
            return
        for message in messages:
            try:
                sending = self.write_message(message, binary=isinstance(message, bytes))
            except websocket.WebSocketClosedError:
                return
            self._unsent += len(message)
            sending.add_done_callback(partial(self._sent, len(message)))

    def most_unsent(self) -> int:
        return 8 * limits.BYTES_A_MESSAGE

    def _sent(self, size: int, done: asyncio.Future[None]) -> None:
        self._unsent -= size
        if not done.cancelled():
            # Taking the error of a closed socket keeps asyncio from printing it.
            done.exception()
