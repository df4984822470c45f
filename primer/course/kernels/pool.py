"""Which process serves which page, and for how long."""

import asyncio
import logging
import math
import time
import uuid
from collections import OrderedDict
from collections.abc import AsyncIterator, Coroutine
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from primer.course import limits
from primer.course.kernels.process import Process
from primer.course.limits import Allowance, RefusedError

log = logging.getLogger("primer")

# UUIDs of version 8, which is set aside for private use. Jupyter's own kernels have version 4, so
# inside a Jupyter server the address of a socket says whose it is.
KERNEL_ID = r"(?P<kernel_id>[0-9a-f]{8}-[0-9a-f]{4}-8[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12})"

_SECONDS_BEFORE_REFILL = 2
_SECONDS_TO_CONNECT = 60
_REASONS_TO_KEEP = 1_000
_SHORT_OF_MEMORY = (
    "The computer that serves the course is short of memory. Close the course's other tabs."
)


class Socket(Protocol):
    def deliver(self, messages: list[bytes | str]) -> None: ...
    def close(self, code: int | None = None, reason: str | None = None) -> None: ...


@dataclass
class OpenPage:
    """One tab of one learner. ``alone`` says that its process serves no other."""

    id: str
    owner: str
    alone: bool
    process: Process | None = None
    socket: Socket | None = None
    allowance: Allowance = field(default_factory=Allowance)
    # When it last had a browser or, before its first, when its cells had run.
    seen: float = math.inf
    patience: float = limits.SECONDS_FOR_A_NEW_TAB
    news: asyncio.Queue[Any] = field(default_factory=asyncio.Queue)


class KernelPool:
    """Keeps ``shared`` processes for the course's pages, and ``spare`` for pages that need one.

    With ``crowded``, a page that is alone also gives way to the others for the processor.
    """

    def __init__(self, folder: Path, *, shared: int, spare: int, crowded: bool = False) -> None:
        self.pages: dict[str, OpenPage] = {}
        # The scripts of the widgets that have been shown, by the names in their addresses.
        self.scripts: dict[str, str] = {}
        self._folder, self._crowded = folder, crowded
        self._wanted_shared, self._wanted_spare = shared, spare
        self._shared: list[Process] = []
        self._spare: list[Process] = []
        self._processes: set[Process] = set()
        self._reasons: OrderedDict[tuple[str, str], str] = OrderedDict()
        # When a whole room needs processes at once, the first should not wait for the last.
        self._starting = asyncio.Semaphore(limits.cores())
        self._tasks: set[asyncio.Task[None]] = set()
        self._sweeper: asyncio.Task[None] | None = None
        self._warned: dict[str, float] = {}
        self._closed = False

    def fill(self) -> None:
        """Start processes ahead of need, as far as memory allows."""
        for group, size in ((self._shared, self._wanted_shared), (self._spare, self._wanted_spare)):
            while len(group) < size and not self._closed and self._has_room_for_a_process():
                group.append(self._start())

    def admit(self, owner: str, *, alone: bool, privileged: bool = False) -> OpenPage:
        """Take one more page, or raise RefusedError. A full room still has its facilitator."""
        if self._closed:
            raise RefusedError("The course has been stopped.")
        if not privileged:
            self._make_room(owner, alone=alone)
        text = str(uuid.uuid4())
        page = OpenPage(f"{text[:14]}8{text[15:]}", owner, alone)
        self.pages[page.id] = page
        return page

    def _make_room(self, owner: str, *, alone: bool) -> None:
        own = [page for page in self.pages.values() if page.owner == owner]
        if len(own) >= limits.PAGES_A_LEARNER and not self._free_one(own, after=0):
            raise RefusedError(
                f"You have {len(own)} pages of the course open, which is its limit. Close some."
            )
        everyone = list(self.pages.values())
        if len(everyone) >= limits.PAGES and not self._free_one(everyone):
            raise self._refusal(
                f"The course is full: it serves {limits.PAGES} pages at once. "
                "Close the course's other tabs, or wait for somebody else to."
            )
        apart = [page for page in self.pages.values() if page.alone]
        if alone and len(apart) >= limits.OWN_PROCESSES and not self._free_one(apart):
            raise self._refusal(
                f"Only {limits.OWN_PROCESSES} people can have a page of this kind open at once. "
                "Share a screen, or wait for somebody to close theirs."
            )
        if limits.free_memory() < limits.FREE_BYTES_FOR_A_PAGE:
            self._free_one(everyone)
            raise self._refusal(_SHORT_OF_MEMORY)

    async def run(
        self, page: OpenPage, name: str, cells: dict[int, str]
    ) -> AsyncIterator[tuple[int, list[dict[str, Any]]]]:
        """Run cells in a page's kernel, and yield their outputs. Stops if the page is ended."""
        page.seen = math.inf
        process = page.process or await self._place(page)
        if page.id not in self.pages:
            return
        process.send("run", page.id, name, cells, page.alone)
        try:
            while news := await asyncio.wait_for(page.news.get(), limits.SECONDS_TO_OPEN):
                yield news
        except TimeoutError:
            raise self._refusal(f"A cell of {name} took too long, and was stopped.") from None
        page.seen = time.monotonic()
        asyncio.get_running_loop().call_later(_SECONDS_BEFORE_REFILL, self.fill)

    def find(self, kernel_id: str, owner: str) -> OpenPage | None:
        page = self.pages.get(kernel_id)
        return page if page and page.owner == owner else None

    def why_stopped(self, kernel_id: str, owner: str) -> str:
        """Empty unless a limit ended the page. Such a page should not come back by itself."""
        return self._reasons.get((kernel_id, owner), "")

    def connect(self, page: OpenPage, socket: Socket, *, binary: bool, scripts_url: str) -> None:
        """A page has one socket. After a break in the network the old one may still seem open."""
        old, page.socket = page.socket, socket
        if old:
            old.close()
        if page.process:
            page.process.send("connect", page.id, binary, scripts_url)

    def disconnect(self, page: OpenPage, socket: Socket) -> None:
        if page.socket is socket:
            page.socket, page.seen = None, time.monotonic()
            page.patience = limits.SECONDS_FOR_A_SILENT_TAB

    def forward(self, page: OpenPage, message: bytes | str) -> None:
        """Pass on a browser's message unread: reading a large one here would hold up everybody."""
        if page.process is None or page.id not in self.pages:
            return
        flooded = page.alone and page.process.bytes_waiting() > limits.BYTES_WAITING
        # A large message counts as several, so that their bytes are bounded too.
        cost = 1 if page.alone else 1 + len(message) // 2**13
        if flooded or not page.allowance.spend(time.monotonic(), cost):
            self.release(page.id, "This page sent too many messages at once, and was stopped.")
        else:
            page.process.send("message", page.id, message)

    def release(self, kernel_id: str, reason: str = "") -> None:
        """End a page. Releasing it again does nothing."""
        if (page := self.pages.pop(kernel_id, None)) is None:
            return
        page.news.put_nowait(None)
        if reason:
            self._reasons[page.id, page.owner] = reason
            if len(self._reasons) > _REASONS_TO_KEEP:
                self._reasons.popitem(last=False)
        if page.socket:
            page.socket.close(1008 if reason else 1001, reason or None)
        if page.process:
            page.process.pages.discard(page.id)
            if page.alone:
                page.process.kill()
            else:
                page.process.send("close", page.id)

    def sweep(self, now: float) -> None:
        """Each second: free the pages that nobody has come back to, and end a stuck process."""
        for page in list(self.pages.values()):
            if not page.socket and now - page.seen > page.patience:
                self.release(page.id)
        for process in self._shared:
            if process.ready.is_set():
                process.unanswered_pings += 1
                process.send("ping")
                if process.unanswered_pings > limits.SECONDS_WITHOUT_AN_ANSWER:
                    process.kill()

    def close(self) -> None:
        """End every process, and wait until they have gone."""
        self._closed = True
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.wait()

    async def _place(self, page: OpenPage) -> Process:
        if page.alone:
            process = self._take_process()
        else:
            self._shared = [each for each in self._shared if not each.ended]
            if not self._shared:
                self._shared.append(self._take_process())
            # One that is ready, then one that has answered lately, then the least loaded.
            process = min(
                self._shared,
                key=lambda p: (not p.ready.is_set(), p.unanswered_pings > 1, len(p.pages)),
            )
        page.process = process
        process.pages.add(page.id)
        await process.ready.wait()
        if process.ended and page.id in self.pages:
            raise RefusedError("The calculations for this page could not be started.")
        if page.alone and self._crowded:
            process.yield_to_others()
        return process

    def _take_process(self) -> Process:
        if self._spare:
            return self._spare.pop(0)
        if not self._has_room_for_a_process():
            raise self._refusal(_SHORT_OF_MEMORY)
        return self._start()

    def _has_room_for_a_process(self) -> bool:
        # Those that are starting have yet to take their memory.
        starting = sum(not each.ready.is_set() for each in self._processes)
        return limits.free_memory() >= limits.FREE_BYTES_FOR_A_PROCESS * (1 + starting / 2)

    def _free_one(self, pages: list[OpenPage], after: float = _SECONDS_TO_CONNECT) -> bool:
        """End the page that has gone longest without a browser. It comes back if one returns."""
        silent = [each for each in pages if not each.socket]
        oldest = min(silent, key=lambda page: page.seen, default=None)
        if oldest is None or time.monotonic() - oldest.seen < after:
            return False
        self.release(oldest.id)
        return True

    def _refusal(self, message: str) -> RefusedError:
        """The facilitator is told too, but not once for each learner."""
        if time.monotonic() - self._warned.get(message, -math.inf) > 60:
            self._warned[message] = time.monotonic()
            log.warning("A learner was told: %s", message)
        return RefusedError(message)

    def _start(self) -> Process:
        self._sweeper = self._sweeper or self._spawn(self._keep_sweeping())
        process = Process(self._folder, self._hear)
        self._processes.add(process)
        self._spawn(self._look_after(process))
        return process

    async def _look_after(self, process: Process) -> None:
        async with self._starting:
            running = self._spawn(process.run())
            await process.ready.wait()
            started = not process.ended
        await running
        for group in (self._shared, self._spare):
            if process in group:
                group.remove(process)
        if started and process.pages and not self._closed:
            log.warning("A process of the course ended. Its pages will come back by themselves.")
            for kernel_id in list(process.pages):
                self.release(kernel_id)
        await asyncio.to_thread(process.wait)
        self._processes.discard(process)

    def _hear(self, kind: str, subject: str, *parts: Any) -> None:
        if kind == "log":
            log.error("%s", subject)
        elif kind == "script":
            [self.scripts[subject]] = parts
        elif (page := self.pages.get(subject)) is None:
            return
        elif kind == "messages" and page.socket:
            page.socket.deliver(*parts)
        elif kind in ("outputs", "opened"):
            page.news.put_nowait(parts)
        elif kind == "stopped":
            [reason] = parts
            self.release(page.id, reason and str(self._refusal(reason)))

    async def _keep_sweeping(self) -> None:
        while not self._closed:
            await asyncio.sleep(1)
            self.sweep(time.monotonic())

    def _spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task
