"""What the server takes on before it refuses, and how much the computer has to give."""

import contextlib
import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import psutil

_MB = 2**20
_WINDOWS = sys.platform == "win32"

# On Windows the server's loop can watch 512 sockets, and fails outright at one more. An open page
# holds two, a worker one, and the rest are for pages that are loading.
SOCKETS = 440 if _WINDOWS else 2_000
PAGES = 160 if _WINDOWS else 400
PAGES_A_LEARNER = 20
OWN_PROCESSES = 40
SHARED_PROCESSES = 4

# A drag sends a message for each frame of the screen at most.
MESSAGES_A_SECOND = 250
MESSAGES_AT_ONCE = 1_000
BYTES_A_MESSAGE = 1 * _MB
# ipywidgets' FileUpload, in a notebook of the user's own, sends a whole file as one message.
BYTES_A_MESSAGE_ALONE = 32 * _MB
BYTES_WAITING = 64 * _MB

# These three hold in a shared process only: a page that is alone holds nobody up.
WIDGETS_A_PAGE = 5_000
SECONDS_A_CALCULATION = 30
SECONDS_WITHOUT_AN_ANSWER = 10

SECONDS_TO_OPEN = 300

# A closed tab says so, and is freed at once. One that falls silent may be a laptop asleep.
SECONDS_FOR_A_SILENT_TAB = 45 * 60
SECONDS_FOR_A_NEW_TAB = 5 * 60

FREE_BYTES_FOR_A_PROCESS = 250 * _MB
FREE_BYTES_FOR_A_PAGE = 60 * _MB

_GROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")
# For each version of Linux's control groups: its folder, its limit, its use, and the part of
# that use which is only a cache of files.
_MEMORY_FILES = (
    ("", "memory.max", "memory.current", "inactive_file"),
    ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)


class RefusedError(Exception):
    """A limit has been reached. The message is fit to show a learner."""


class Allowance:
    """A steady rate with room for a burst: a token bucket."""

    def __init__(self, a_second: float = MESSAGES_A_SECOND, at_once: int = MESSAGES_AT_ONCE):
        self._rate, self._most = a_second, at_once
        self._left, self._then = float(at_once), -math.inf

    def spend(self, now: float, cost: int = 1) -> bool:
        """Use some, if enough is left."""
        self._left = min(self._most, self._left + (now - self._then) * self._rate)
        self._then = now
        if self._left < cost:
            return False
        self._left -= cost
        return True


def free_memory() -> int:
    """Bytes that can still be used. In a container the computer's own figure is far too high."""
    free = [psutil.virtual_memory().available]
    for folder, *names, cache in _MEMORY_FILES:
        for group in _own_groups(folder):
            with contextlib.suppress(OSError, ValueError, KeyError):
                limit, used = (int(_read(group / name)) for name in names)
                statistics = dict(map(str.split, _read(group / "memory.stat").splitlines()))
                free.append(limit - used + int(statistics[cache]))
    # JupyterHub states a user's share here, whether or not its spawner can enforce it.
    if (stated := os.environ.get("MEM_LIMIT", "")).isdecimal() and int(stated):
        free.append(int(stated) - _own_memory())
    return int(min(free))


def cores() -> int:
    """Processors that this program may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    counts = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    for group in _own_groups(""):
        with contextlib.suppress(OSError, ValueError):
            quota, period = map(int, _read(group / "cpu.max").split())
            counts.append(math.ceil(quota / period))
    return min(counts)


def _own_groups(controller: str) -> Iterator[Path]:
    """This process's control group and those above it, any of which may set the limit."""
    with contextlib.suppress(OSError, ValueError):
        for line in _read(_MEMBERSHIP).splitlines():
            _, controllers, path = line.split(":", 2)
            if controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                yield from (_GROUPS / controller / each for each in (own, *own.parents))


def _own_memory() -> int:
    total, own = 0, psutil.Process()
    for process in (own, *own.children(recursive=True)):
        with contextlib.suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
