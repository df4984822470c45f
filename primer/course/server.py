"""The server behind ``primer``: the book, its pages' kernels, and nothing else."""

import asyncio
import contextlib
import logging
import secrets
import socket
import sys
import threading
import webbrowser
from pathlib import Path

from jupyter_server.auth.authorizer import AllowAllAuthorizer
from tornado import web

from primer.course import access, limits
from primer.course.book import Book
from primer.course.connection import BoundedServer
from primer.course.kernels.pool import KernelPool
from primer.course.launching import on_stop_signals
from primer.course.network import origins
from primer.course.pages import notebook_folder
from primer.course.room.state import Room


def serve(folder: Path, listener: socket.socket, *, room: bool, open_browser: bool) -> None:
    """Serve the notebooks of a folder until Ctrl-C, then end every process."""
    _configure_logging()
    _allow_many_open_files()
    # Tornado needs a selector loop, which is not the default on Windows.
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        runner.run(_serve(folder, listener, room=room, open_browser=open_browser))
    with contextlib.suppress(OSError):
        print("The course has stopped.", flush=True)


async def _serve(folder: Path, listener: socket.socket, *, room: bool, open_browser: bool) -> None:
    stop = threading.Event()
    on_stop_signals(stop.set)
    kernels = _pool(folder, room=room)
    addresses, token = origins(*listener.getsockname()[:2]), access.new_token()
    book = Book(folder, kernels, room=Room(addresses, token) if room else None)
    server = BoundedServer(_application(book, token, room=room), max_body_size=2**16)
    try:
        kernels.fill()
        book.assets.vega()
        server.add_socket(listener)
        print(_welcome(addresses, token, book.room), flush=True)
        if open_browser:
            # Some browsers do not return until they are closed.
            address = f"{addresses[0]}/?token={token}"
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        # Windows delivers Ctrl-C only when the loop wakes.
        while not stop.is_set():
            await asyncio.sleep(0.2)
    finally:
        server.stop()
        kernels.close()
        # Pages that are still loading end their responses, or Tornado would complain of each.
        for kernel_id in list(kernels.pages):
            kernels.release(kernel_id)
        await asyncio.sleep(0.1)


def _pool(folder: Path, *, room: bool) -> KernelPool:
    if folder != notebook_folder():
        # Every page of the user's own notebooks has a process to itself.
        return KernelPool(folder, shared=0, spare=3 if room else 1)
    # Two at least, so that the room has one to go to if the other dies.
    shared = max(2, min(limits.cores(), limits.SHARED_PROCESSES)) if room else 1
    return KernelPool(folder, shared=shared, spare=int(room), crowded=room)


def _application(book: Book, token: str, *, room: bool) -> web.Application:
    identity = access.TypedToken(token=token, cookie_options={"samesite": "Lax"})
    return web.Application(
        [(f"/{pattern}", *rest) for pattern, *rest in access.routes(book)],
        allow_remote_access=room,
        # Each route makes its own check of whose page it is.
        authorizer=AllowAllAuthorizer(identity_provider=identity),
        # Worth its time on a room's wireless network, and not on one computer.
        compress_response=room,
        cookie_secret=secrets.token_bytes(32),
        identity_provider=identity,
        log_function=lambda handler: None,
        login_url="/",
        xsrf_cookies=True,
    )


def _welcome(addresses: list[str], token: str, room: Room | None) -> str:
    lines = ["The small numbers primer is running. Open this address in a browser:", ""]
    lines += [f"    {address}/?token={token}" for address in addresses]
    if room:
        lines += [
            "",
            f"Learners on the same network go to {' or '.join(addresses)}",
            f"and type the access code {token}",
            "The connection is not encrypted: ask them not to upload confidential data.",
            "",
            "The facilitator's view, for the projector. Keep this address to yourself:",
            "",
            f"    {addresses[0]}/facilitator?secret={room.secret}",
        ]
    return "\n".join([*lines, "", "Keep this window open. Press Ctrl-C here to stop."])


def _configure_logging() -> None:
    """Show our own warnings, and from the libraries only errors: a closed tab is not news."""
    logging.basicConfig(level=logging.ERROR, format="%(message)s")
    logging.getLogger("primer").setLevel(logging.WARNING)


def _allow_many_open_files() -> None:
    """A room holds hundreds of sockets, and macOS allows 256 by default."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 8192 if hard == resource.RLIM_INFINITY else min(8192, hard)
        if 0 <= soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
