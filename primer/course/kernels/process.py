"""The server's end of one worker process.

A worker is started afresh and calls back on loopback, since Windows has no fork, and its selector
loop can watch sockets but not pipes.
"""

import asyncio
import contextlib
import os
import pickle
import secrets
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil

from primer.course.kernels import wire
from primer.course.network import LOOPBACK

_SECONDS_TO_START = 180
_ENVIRONMENT = {
    # A thread for each core costs memory, and small arrays gain nothing.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # glibc would give each thread a heap of its own, which a closed page's memory stays in.
    "MALLOC_ARENA_MAX": "1",
    # A kernel has one browser, so there is no other to which a move should be repeated.
    "JUPYTER_WIDGETS_ECHO": "0",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
}


class Process:
    """``hear`` gets each frame that the worker sends about a page."""

    def __init__(self, folder: Path, hear: Callable[..., None]) -> None:
        self.pages: set[str] = set()
        self.unanswered_pings = 0
        self.ready = asyncio.Event()
        self.ended = False
        self._folder, self._hear = folder, hear
        self._child: subprocess.Popen[bytes] | None = None
        self._writer: asyncio.StreamWriter | None = None

    async def run(self) -> None:
        """Start the worker, and return when it has ended for whatever reason."""
        try:
            with contextlib.suppress(OSError, EOFError):
                async with asyncio.timeout(_SECONDS_TO_START):
                    reader = await self._start()
                    while not self.ready.is_set():
                        await self._read(reader)
                while True:
                    await self._read(reader)
        finally:
            self.kill()
            self.ready.set()
            if self._writer:
                self._writer.close()

    def send(self, *parts: Any) -> None:
        if self._writer and not self.ended and not self._writer.is_closing():
            self._writer.write(wire.frame(*parts))

    def bytes_waiting(self) -> int:
        return self._writer.transport.get_write_buffer_size() if self._writer else 0

    def yield_to_others(self) -> None:
        """Let the shared processes go first, however much this one has to do."""
        if self._child:
            for each in _family(self._child.pid):
                with contextlib.suppress(psutil.Error):
                    each.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10))

    def kill(self) -> None:
        """End the worker and whatever it has started. Doing so again does nothing."""
        self.ended = True
        if (child := self._child) and child.poll() is None:
            for each in _family(child.pid):
                with contextlib.suppress(psutil.Error):
                    each.kill()

    def wait(self) -> None:
        if self._child:
            self._child.wait()

    async def _start(self) -> asyncio.StreamReader:
        secret = secrets.token_hex(16)
        called: asyncio.Future[asyncio.StreamReader] = asyncio.get_running_loop().create_future()

        async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
            # Any program on this computer could call, and nothing of a stranger's is unpickled.
            with contextlib.suppress(OSError, EOFError):
                said = await asyncio.wait_for(reader.readexactly(len(secret)), _SECONDS_TO_START)
                if secrets.compare_digest(said, secret.encode()) and not called.done():
                    self._writer = writer
                    called.set_result(reader)
                    return
            writer.close()

        listener = await asyncio.start_server(answer, LOOPBACK, 0, limit=2**20)
        with contextlib.closing(listener):
            if not self.ended:
                self._child = self._launch(listener.sockets[0].getsockname()[1], secret)
            while not (await asyncio.wait([called], timeout=0.1))[0]:
                if not self._child or self._child.poll() is not None:
                    raise EOFError
        return called.result()

    def _launch(self, port: int, secret: str) -> subprocess.Popen[bytes]:
        environment = {**_ENVIRONMENT, **os.environ, wire.SECRET_VARIABLE: secret}
        environment.pop("PRIMER_STILL", None)
        return subprocess.Popen(
            # -P: a random.py among the notebooks must not be taken for Python's own.
            [sys.executable, "-P", "-m", "primer.course.kernels.worker", str(port)],
            cwd=self._folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            # Ctrl-C is for the server alone, which then ends its workers without a traceback.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    async def _read(self, reader: asyncio.StreamReader) -> None:
        [length] = wire.FRAME_LENGTH.unpack(await reader.readexactly(wire.FRAME_LENGTH.size))
        kind, *parts = pickle.loads(await reader.readexactly(length))
        self.unanswered_pings = 0
        if kind == "ready":
            self.ready.set()
        elif kind != "pong":
            self._hear(kind, *parts)


def _family(pid: int) -> list[psutil.Process]:
    try:
        parent = psutil.Process(pid)
        return [*parent.children(recursive=True), parent]
    except psutil.Error:
        return []
