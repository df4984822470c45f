"""Files that are slow to make and the same every time, kept in the user's cache folder."""

import contextlib
import os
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

SECONDS_TO_MAKE = 60


@cache
def folder() -> Path:
    """``PRIMER_CACHE``, or the user's cache folder, or a temporary one if that is read-only."""
    chosen = Path(os.environ.get("PRIMER_CACHE") or user_cache_path("small-numbers-primer", False))
    with contextlib.suppress(OSError):
        chosen.mkdir(parents=True, exist_ok=True)
        if os.access(chosen, os.W_OK):
            return chosen
    return Path(tempfile.mkdtemp(prefix="primer-"))


@cache
def edition() -> str:
    """Changes whenever the chart code or Altair does, so that a stale chart is never drawn."""
    digest = sha256(f"{__version__} {version('altair')}".encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def make(path: Path, module: str) -> None:
    """Run a module that stores ``path``, in a process whose memory is then given back.

    Pages wait for this, so a process that stalls is ended. One that stored its file has succeeded.
    """
    try:
        subprocess.run(
            [sys.executable, "-m", module, str(path)],
            check=True,
            capture_output=True,
            stdin=subprocess.DEVNULL,
            timeout=SECONDS_TO_MAKE,
        )
    except subprocess.SubprocessError:
        if not path.exists():
            raise


def store(path: Path, text: str) -> None:
    """Write whole or not at all, since other kernels may be reading."""
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole({path: [text.encode()]})
