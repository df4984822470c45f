"""Files that are slow to make and the same every time, kept in the user's cache folder."""

import atexit
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from primer import __version__
from primer.files import write_whole

SECONDS_TO_MAKE = 150


class CacheError(OSError):
    """A file that charts need could not be made. The message gives the cause."""


@cache
def folder() -> Path:
    """``PRIMER_CACHE``, or the user's cache folder, or a temporary one if that is read-only."""
    chosen = Path(os.environ.get("PRIMER_CACHE") or user_cache_path("small-numbers-primer", False))
    # Only a real write tells: os.access knows nothing of Windows' permissions, or of a full disk.
    trial = chosen.absolute() / f".trial-{os.getpid()}"
    with contextlib.suppress(OSError):
        chosen.mkdir(parents=True, exist_ok=True)
        try:
            trial.write_bytes(b"trial")
        finally:
            trial.unlink(missing_ok=True)
        return trial.parent
    temporary = tempfile.mkdtemp(prefix="primer-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary)


@cache
def edition() -> str:
    """Changes whenever the chart code or Altair does, so that a stale chart is never drawn."""
    digest = sha256(f"{__version__} {version('altair')}".encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def make(path: Path, module: str) -> None:
    """Unless ``path`` exists, run a module that writes it, in a process of its own.

    That process gives its memory back when it ends. Of all the kernels that start together, one
    runs it and the rest wait. Pages wait too, so a process that stalls is ended.
    """
    if path.exists():
        return
    from filelock import FileLock

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(f"{path}.lock", timeout=2 * SECONDS_TO_MAKE):
            cause = "" if path.exists() else _run(module, path)
    except OSError as error:
        cause = str(error)
    if not path.exists():
        raise CacheError(f"The charts' file {path} could not be made: {cause}")


def _run(module: str, path: Path) -> str:
    """Run the module, and return what it last said, in case it failed."""
    try:
        run = subprocess.run(
            # -P: a random.py in the user's folder must not hide Python's own.
            [sys.executable, "-P", "-m", module, str(path)],
            capture_output=True,
            env={**os.environ, "PRIMER_CACHE": str(folder())},
            stdin=subprocess.DEVNULL,
            timeout=SECONDS_TO_MAKE,
        )
    except subprocess.TimeoutExpired:
        return f"it took over {SECONDS_TO_MAKE} seconds."
    said = run.stderr.decode(errors="replace").strip().splitlines()
    return said[-1] if said else f"its process ended with status {run.returncode}."


def store(path: Path, text: str) -> None:
    """Keep a text that can be made again, so that a failure to write it does no harm."""
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole({path: [text.encode()]})
