"""The one way in which the primer writes files: whole, or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path


def write_whole(contents: Mapping[Path, Iterable[bytes]]) -> None:
    """Write every file or none. A file that is replaced keeps its permissions.

    The ``OSError`` of a failure has the file that could not be written as its ``filename``.
    """
    # Through a link, the file that it points to is the one to replace.
    targets = {path: Path(os.path.realpath(path)) for path in contents}
    drafts = {path: _beside(target) for path, target in targets.items()}
    kept: dict[Path, Path] = {}
    placed: list[Path] = []
    path = Path()
    try:
        for path, pieces in contents.items():
            _draft(drafts[path], targets[path], pieces)
        # Nothing can fail after the last file is in place, so it needs no way back.
        for path in list(contents)[:-1]:
            if targets[path].exists():
                kept[path] = _beside(targets[path])
                _draft(kept[path], targets[path], [targets[path].read_bytes()])
        for path, draft in drafts.items():
            draft.replace(targets[path])
            placed.append(path)
    except BaseException as error:
        for each in placed:
            with contextlib.suppress(OSError):
                kept.pop(each).replace(targets[each]) if each in kept else targets[each].unlink()
        if isinstance(error, OSError):
            error.filename, error.filename2 = path, None
        raise
    finally:
        for spare in (*drafts.values(), *kept.values()):
            with contextlib.suppress(OSError):
                spare.unlink()


def _beside(target: Path) -> Path:
    return target.with_name(f".primer-{secrets.token_hex(6)}.part")


def _draft(draft: Path, target: Path, pieces: Iterable[bytes]) -> None:
    with draft.open("xb") as file:
        # Before any content, so that a private report is never readable by others.
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        file.writelines(pieces)
        file.flush()
        os.fsync(file.fileno())
