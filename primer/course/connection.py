"""Connections: a ceiling on how many the server watches, and no delay on a kernel's."""

import contextlib
import time
from collections import deque
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.iostream import IOStream

from primer.course import limits

_SECONDS_IDLE = 4
# Longer than an idle connection is kept, so that a place comes free for whoever waits.
_SECONDS_TO_WAIT = _SECONDS_IDLE + 1
_MOST_WAITING = 1_000
_FULL = b"The course has too many connections. Close its other tabs, and try again in a moment.\n"
_REFUSAL = (
    b"HTTP/1.1 503 Service Unavailable\r\nContent-Type: text/plain\r\nRetry-After: 5\r\n"
    b"Connection: close\r\nContent-Length: %d\r\n\r\n%s" % (len(_FULL), _FULL)
)


class BoundedServer(HTTPServer):
    """Watches no more than ``limits.SOCKETS`` connections at once.

    A browser opens six to load a page, so a room that arrives together passes Windows' ceiling
    for a moment. Those wait unwatched for a place, and are refused only if none comes free.
    """

    def initialize(self, *args: Any, **options: Any) -> None:
        options |= {"idle_connection_timeout": _SECONDS_IDLE, "body_timeout": 30}
        super().initialize(*args, **options)
        self._watched: list[IOStream] = []
        self._waiting: deque[tuple[float, IOStream, Any]] = deque()
        self._timer: object = None

    def handle_stream(self, stream: IOStream, address: Any) -> None:
        if len(self._waiting) >= _MOST_WAITING:
            _refuse(stream)
        else:
            self._waiting.append((time.monotonic() + _SECONDS_TO_WAIT, stream, address))
            self._admit()

    def _admit(self) -> None:
        self._watched = [each for each in self._watched if not each.closed()]
        self.conn_params.no_keep_alive = len(self._watched) > limits.SOCKETS * 0.75
        while self._waiting:
            deadline, stream, address = self._waiting[0]
            if len(self._watched) < limits.SOCKETS:
                self._watched.append(stream)
                super().handle_stream(stream, address)
            elif time.monotonic() > deadline:
                _refuse(stream)
            else:
                self._timer = self._timer or IOLoop.current().call_later(0.02, self._try_again)
                return
            self._waiting.popleft()

    def _try_again(self) -> None:
        self._timer = None
        self._admit()


def _refuse(stream: IOStream) -> None:
    # A socket that is closed with its request unread is reset, and the answer is lost.
    with contextlib.suppress(OSError):
        stream.socket.recv(2**16)
    with contextlib.suppress(OSError):
        stream.socket.send(_REFUSAL)
    stream.close()


class NoDelayConnection(ZMQChannelsWebsocketConnection):
    """For JupyterLab. A move is answered by several small messages, and TCP would hold the last."""

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()
