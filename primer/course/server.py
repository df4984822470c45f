"""The server behind ``primer``: the book, Jupyter's kernel socket, and nothing else."""

import asyncio
import contextlib
import logging
import secrets
import socket
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado import web
from tornado.httpserver import HTTPServer
from traitlets.config import Config

from primer.course import access
from primer.course.book import Book
from primer.course.connection import NoDelayConnection
from primer.course.interpreter import ThisInterpreter
from primer.course.kernels import KernelPool
from primer.course.launching import on_stop_signals
from primer.course.network import LARGEST_MESSAGE, origins

_SPARE_KERNELS = 2
_SPARE_KERNELS_FOR_A_ROOM = 6


def serve(folder: Path, listener: socket.socket, *, room: bool, open_browser: bool) -> None:
    """Serve the notebooks of a folder until Ctrl-C, then stop every kernel."""
    _configure_logging()
    _allow_many_open_files()
    # ZeroMQ needs a selector loop, which is not the default on Windows.
    with (
        tempfile.TemporaryDirectory(prefix="primer-", ignore_cleanup_errors=True) as scratch,
        asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner,
    ):
        runner.run(_serve(folder, listener, scratch, room=room, open_browser=open_browser))
    with contextlib.suppress(OSError):
        print("The course has stopped.", flush=True)


async def _serve(
    folder: Path, listener: socket.socket, scratch: str, *, room: bool, open_browser: bool
) -> None:
    stop = threading.Event()
    on_stop_signals(stop.set)
    manager = AsyncMappingKernelManager(
        root_dir=str(folder),
        connection_dir=scratch,
        kernel_spec_manager=ThisInterpreter(),
        allowed_message_types=access.WIDGET_MESSAGES,
        log=logging.getLogger("primer.jupyter"),
    )
    spare = _SPARE_KERNELS_FOR_A_ROOM if room else _SPARE_KERNELS
    kernels = KernelPool(manager, spare=spare, watched=False)
    book, token = Book(folder, kernels), access.new_token()
    server = HTTPServer(_application(book, manager, token, room=room), max_body_size=2**16)
    try:
        kernels.fill()
        book.assets.vega()
        server.add_socket(listener)
        addresses = origins(*listener.getsockname()[:2])
        print(_welcome(addresses, token, room=room), flush=True)
        if open_browser:
            # Some browsers do not return until they are closed.
            address = f"{addresses[0]}/?token={token}"
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        # Windows delivers Ctrl-C only when the loop wakes.
        while not stop.is_set():
            await asyncio.sleep(0.2)
    finally:
        server.stop()
        await kernels.close()


def _application(
    book: Book, manager: AsyncMappingKernelManager, token: str, *, room: bool
) -> web.Application:
    identity = access.TypedToken(token=token, cookie_options={"samesite": "Lax"})
    return web.Application(
        [(f"/{pattern}", *rest) for pattern, *rest in access.routes(book)],
        allow_remote_access=room,
        authorizer=access.OwnKernelsOnly(identity_provider=identity, kernels=book.kernels),
        # Worth its time on a room's wireless network, and not on one computer.
        compress_response=room,
        # Dragging a slider sends messages faster than Jupyter's usual limit for printed text.
        config=Config({"ZMQChannelsWebsocketConnection": {"limit_rate": False}}),
        cookie_secret=secrets.token_bytes(32),
        identity_provider=identity,
        kernel_manager=manager,
        kernel_websocket_connection_class=NoDelayConnection,
        log_function=lambda handler: None,
        login_url="/",
        websocket_max_message_size=LARGEST_MESSAGE,
        xsrf_cookies=True,
    )


def _welcome(addresses: list[str], token: str, *, room: bool) -> str:
    lines = ["The small numbers primer is running. Open this address in a browser:", ""]
    lines += [f"    {address}/?token={token}" for address in addresses]
    if room:
        lines += [
            "",
            f"Learners on the same network go to {' or '.join(addresses)}",
            f"and type the access code {token}",
            "The connection is not encrypted: ask them not to upload confidential data.",
        ]
    return "\n".join([*lines, "", "Keep this window open. Press Ctrl-C here to stop."])


def _configure_logging() -> None:
    """Show our own warnings, and from the libraries only errors: a closed tab is not news."""
    logging.basicConfig(level=logging.ERROR, format="%(message)s")
    logging.getLogger("primer").setLevel(logging.WARNING)
    logging.getLogger("primer.jupyter").setLevel(logging.ERROR)


def _allow_many_open_files() -> None:
    """Each open page holds about twenty descriptors, and macOS allows 256 by default."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 8192 if hard == resource.RLIM_INFINITY else min(8192, hard)
        if 0 <= soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
