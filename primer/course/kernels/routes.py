"""The part of Jupyter's kernel API that a page uses. A kernel answers only to its own learner."""

from inspect import isawaitable
from typing import Any

from jupyter_server.auth.decorator import ws_authenticated
from tornado import web

from primer.course import limits
from primer.course.handlers import BookHandler, BookSocket
from primer.course.kernels.pool import KERNEL_ID, OpenPage
from primer.course.kernels.wire import BINARY_PROTOCOL

_GOING_AWAY = 1001


def _own_page(handler: BookHandler, kernel_id: str) -> OpenPage:
    """Another's page and one that has ended get the same answer."""
    if (page := handler.book.kernels.find(kernel_id, handler.learner)) is None:
        raise web.HTTPError(403)
    return page


class _Model(BookHandler):
    @ws_authenticated
    def get(self, kernel_id: str) -> None:
        page = _own_page(self, kernel_id)
        started = self.settings.get("primer_last_activity")
        self.set_header("Cache-Control", "no-store")
        self.write(
            {
                "id": page.id,
                "name": "python3",
                "execution_state": "idle",
                "last_activity": started.isoformat() if started else "",
                "connections": int(page.socket is not None),
            }
        )

    def delete(self, kernel_id: str) -> None:
        raise web.HTTPError(403)


class _Status(BookHandler):
    """A page asks whether its kernel lives, and says when it is closing."""

    @web.authenticated
    def get(self, kernel_id: str) -> None:
        kernels = self.book.kernels
        if self.get_argument("reading", ""):
            self.note_activity()
        self.set_header("Cache-Control", "no-store")
        alive = kernels.find(kernel_id, self.learner) is not None
        self.write({"alive": alive, "reason": kernels.why_stopped(kernel_id, self.learner)})

    @web.authenticated
    def post(self, kernel_id: str) -> None:
        if self.book.kernels.find(kernel_id, self.learner):
            self.book.kernels.release(kernel_id)
        self.set_status(204)


class _Channels(BookSocket):
    _page: OpenPage

    @ws_authenticated
    async def get(self, kernel_id: str) -> None:
        allowed = self.authorizer.is_authorized(self, self.current_user, "execute", "kernels")
        if not (await allowed if isawaitable(allowed) else allowed):
            raise web.HTTPError(403)
        self._page = _own_page(self, kernel_id)
        await super().get()

    @property
    def max_message_size(self) -> int:
        return limits.BYTES_A_MESSAGE_ALONE if self._page.alone else limits.BYTES_A_MESSAGE

    def most_unsent(self) -> int:
        return limits.BYTES_WAITING if self._page.alone else super().most_unsent()

    def select_subprotocol(self, subprotocols: list[str]) -> str | None:
        return BINARY_PROTOCOL if BINARY_PROTOCOL in subprotocols else None

    def open(self, *args: str, **kwargs: str) -> None:
        super().open()
        # anywidget wants a whole address, and behind a proxy only the browser knows its start.
        origin = self.request.headers.get("Origin", f"http://{self.request.host}")
        scripts_url = f"{origin}{self.book.assets.url}/widgets/"
        binary = self.selected_subprotocol is not None
        self.book.kernels.connect(self._page, self, binary=binary, scripts_url=scripts_url)

    def on_message(self, message: bytes | str) -> None:
        self.note_activity()
        self.book.kernels.forward(self._page, message)

    def on_close(self) -> None:
        if not hasattr(self, "_page"):
            return
        # Browsers close with this code when the tab closes, and with none when the network drops.
        if self.close_code == _GOING_AWAY and self._page.socket is self:
            self.book.kernels.release(self._page.id)
        self.book.kernels.disconnect(self._page, self)


ROUTES: list[tuple[str, Any]] = [
    (f"api/kernels/{KERNEL_ID}", _Model),
    (f"api/kernels/{KERNEL_ID}/channels", _Channels),
    (r"primer/kernels/(?P<kernel_id>[0-9a-f-]{36})", _Status),
    (f"voila/api/shutdown/{KERNEL_ID}", _Status),
]
