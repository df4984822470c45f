"""A worker process: ``python -m primer.course.kernels.worker PORT``.

It calls the server back on loopback, loads the libraries, and then serves either many pages or one.
The main thread only listens, so the process answers a ping during a long calculation, and ends
as soon as the server has gone.
"""

import asyncio
import contextlib
import ctypes
import gc
import logging
import os
import pickle
import socket
import sys
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from primer.course import internals, limits
from primer.course.kernels import wire
from primer.course.kernels.kernel import Kernel, keep_pages_apart
from primer.course.kernels.shell import Shell, report

_TOO_SLOW = "A calculation on this page took too long, and was stopped."
_TOO_MANY = "This page sent more messages than the course could answer, and was stopped."
# Threads are started only as they are needed: one for each page that is busy at the same moment.
_THREADS = 64
_THREADS_FOR_OPENING = 2
# How long a busy thread keeps Python to itself while another waits. The default is 0.005.
_SECONDS_A_TURN = 0.002


class _Overdue(BaseException):
    """Raised in a calculation that has run too long. No ``except Exception`` can swallow it."""


@dataclass
class _Turns:
    """A page's work, which is done in order and by one thread at a time."""

    kernel: Kernel
    jobs: deque[Callable[[], None]] = field(default_factory=deque)
    started: bool = False
    thread: int | None = None
    pings: int = 0


class Worker:
    def __init__(self, link: socket.socket) -> None:
        self._link = link
        self._sending = threading.Lock()
        self._lock = threading.Lock()
        self._pages: dict[str, _Turns] = {}
        # Apart, so that a room turning the page does not queue ahead of one learner's slider.
        self._answering = ThreadPoolExecutor(_THREADS)
        self._opening = ThreadPoolExecutor(_THREADS_FOR_OPENING)
        self._loop: asyncio.AbstractEventLoop | None = None
        self._shell = Shell.start()

    def send(self, *parts: Any) -> None:
        data = wire.frame(*parts)
        with self._sending, contextlib.suppress(OSError):
            self._link.sendall(data)

    def listen(self) -> None:
        self._opening.submit(self._warm_up)
        with self._link.makefile("rb") as frames, contextlib.suppress(OSError):
            while len(head := frames.read(wire.FRAME_LENGTH.size)) == wire.FRAME_LENGTH.size:
                kind, *parts = pickle.loads(frames.read(*wire.FRAME_LENGTH.unpack(head)))
                getattr(self, f"on_{kind}")(*parts)

    def on_run(self, kernel_id: str, name: str, cells: dict[int, str], alone: bool) -> None:
        if (turns := self._pages.get(kernel_id)) is None:
            turns = self._pages[kernel_id] = _Turns(Kernel(kernel_id, name, self.send))
        kernel = turns.kernel
        if alone and not self._loop:
            Kernel.sole, self._loop = kernel, asyncio.new_event_loop()
            threading.Thread(target=self._loop.run_forever, daemon=True).start()
            # As in Jupyter, a notebook may import the modules beside it.
            sys.path.append("")
        runs = [partial(self._run, kernel, index, source) for index, source in cells.items()]
        self._add(turns, *runs, partial(self.send, "opened", kernel_id), lane=self._opening)

    def on_connect(self, kernel_id: str, binary: bool, scripts_url: str) -> None:
        if turns := self._pages.get(kernel_id):
            self._add(turns, partial(turns.kernel.connect, binary, scripts_url))

    def on_message(self, kernel_id: str, raw: bytes | str) -> None:
        if turns := self._pages.get(kernel_id):
            if len(turns.jobs) > limits.MESSAGES_AT_ONCE:
                self.send("stopped", kernel_id, _TOO_MANY)
            else:
                self._add(turns, partial(self._receive, turns.kernel, raw))

    def on_close(self, kernel_id: str) -> None:
        if turns := self._pages.get(kernel_id):
            with self._lock:
                turns.jobs.clear()
            self._add(turns, turns.kernel.close, partial(self._forget, kernel_id))

    def on_ping(self) -> None:
        """These come each second. Counting them, unlike a clock, leaves out a laptop's sleep."""
        for turns in [] if Kernel.sole else list(self._pages.values()):
            with self._lock:
                turns.pings += turns.thread is not None
                if overdue := turns.thread and turns.pings > limits.SECONDS_A_CALCULATION:
                    thread, error = ctypes.c_ulong(turns.thread), ctypes.py_object(_Overdue)
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, error)
            if overdue:
                self.send("stopped", turns.kernel.id, _TOO_SLOW)
        self.send("pong")

    def _forget(self, kernel_id: str) -> None:
        self._pages.pop(kernel_id, None)

    def _warm_up(self) -> None:
        scratch = Kernel("", "the warm-up", self.send)
        with scratch.serving():
            try:
                from primer import widgets

                widgets.warm_up()
            except Exception as error:
                report(f"A process could not warm up, so its pages open slowly: {error!r}")
            scratch.close()
        # The libraries never go away, so the collector need not pause a page to look through them.
        gc.collect()
        gc.freeze()
        # A page makes thousands of objects that last, and the default collects after every 700.
        gc.set_threshold(10_000, 3, 3)
        self.send("ready")

    def _run(self, kernel: Kernel, index: int, source: str) -> None:
        kernel.outputs = []
        if self._loop:
            asyncio.run_coroutine_threadsafe(self._shell.run_alone(source), self._loop).result()
        else:
            self._shell.run_shared(source)
        outputs, kernel.outputs = kernel.outputs, None
        self.send("outputs", kernel.id, index, outputs)

    def _receive(self, kernel: Kernel, raw: bytes | str) -> None:
        async def on_the_loop() -> None:
            kernel.receive(raw)

        if self._loop:
            asyncio.run_coroutine_threadsafe(on_the_loop(), self._loop).result()
        elif len(kernel.widgets) > limits.WIDGETS_A_PAGE:
            # With no reason given, the page comes back by itself, and without what it outgrew.
            self.send("stopped", kernel.id, "")
        else:
            kernel.receive(raw)

    def _add(
        self, turns: _Turns, *jobs: Callable[[], None], lane: ThreadPoolExecutor | None = None
    ) -> None:
        with self._lock:
            turns.jobs.extend(jobs)
            if not turns.started:
                turns.started = True
                (lane or self._answering).submit(self._work, turns)

    def _work(self, turns: _Turns) -> None:
        while True:
            try:
                with self._lock:
                    turns.pings = 0
                    if not turns.jobs:
                        turns.started, turns.thread = False, None
                        return
                    job, turns.thread = turns.jobs.popleft(), threading.get_ident()
                with turns.kernel.serving():
                    try:
                        job()
                    except (Exception, SystemExit):
                        self._shell.showtraceback()
            except _Overdue:
                continue


class _ToServer(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        with contextlib.suppress(RuntimeError):
            report(self.format(record))


def main() -> None:
    link = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    link.sendall(os.environ.pop(wire.SECRET_VARIABLE).encode())
    sys.setswitchinterval(_SECONDS_A_TURN)
    keep_pages_apart()
    internals.share_anywidget_classes()
    logging.getLogger("primer").addHandler(_ToServer(logging.WARNING))
    try:
        Worker(link).listen()
    finally:
        # A page has nothing to save, and an orderly exit would wait for its threads.
        os._exit(0)


if __name__ == "__main__":
    main()
