"""Write a file whole or not at all."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from primer.errors import InputError
from primer.files import write_whole
from primer.formatting import listed
from primer.tables.notices import quoted

KINDS = (".csv", ".xlsx", ".html", ".png", ".svg")


def check_target(path: Path, inputs: tuple[Path, ...], kinds: tuple[str, ...] = KINDS) -> str:
    """The kind of file that a name asks for. Refuses a name that cannot or must not be written."""
    kind = {".htm": ".html"}.get(path.suffix.lower(), path.suffix.lower())
    shown = quoted(path, 200)
    try:
        # samefile sees through links, and through letter case on Windows and macOS.
        if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
            raise InputError(f"{shown} is an input, and is never replaced. Choose another name.")
        if path.is_dir():
            raise InputError(f"{shown} is a folder. Give the name of a file.")
        if not path.absolute().parent.is_dir():
            raise InputError(f"There is no folder {quoted(path.parent, 200)} to write into.")
    except OSError as error:
        raise InputError(f"{shown} cannot be written: {error.strerror}.") from None
    if kinds and kind not in kinds:
        raise InputError(f"The output's name must end in {listed(kinds, 'or')}, but it is {shown}.")
    return kind


def write_all(contents: Mapping[Path, Iterable[bytes]]) -> None:
    """Write every file or none."""
    try:
        write_whole(contents)
    except OSError as error:
        hint = " If it is open in another program, close it." * isinstance(error, PermissionError)
        raise InputError(
            f"{quoted(error.filename, 200)} cannot be written: {error.strerror}.{hint} "
            "No file was changed."
        ) from None
