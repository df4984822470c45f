"""A file arriving from the browser in pieces. It is held in memory, and never named by a path."""

from dataclasses import dataclass, field
from typing import Any

from primer.errors import InputError
from primer.tables.notices import Progress
from primer.tables.reading import workbooks
from primer.tables.reading.table import Source, Table, load
from primer.tables.size_limits import PAGE


@dataclass(eq=False)
class HeldFile:
    """A file that the page holds. It is read again only when the way of reading it changes."""

    source: Source | None = None
    name: str | None = None
    options: dict[str, Any] = field(default_factory=dict)
    table: Table | None = None
    sheets: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if callable(read := getattr(self.source, "read", None)):  # A file can be read only once.
            self.source = read()

    def __bool__(self) -> bool:
        return self.source is not None

    def read(self, progress: Progress) -> Table:
        options = {name: value for name, value in self.options.items() if value != ""}
        if self.table is None or options != self.table.read_with:
            self.table, source = None, self.source
            assert source is not None
            if isinstance(source, bytes) and workbooks.is_workbook(source) and not self.sheets:
                self.sheets = workbooks.sheet_names(source, PAGE)
            self.table = load(source, **options, name=self.name, limits=PAGE, progress=progress)
            self.sheets = self.table.sheets
        return self.table


class Upload:
    """Jupyter drops a connection on a message over 10 MB, so files come a megabyte at a time."""

    def __init__(self) -> None:
        self._received = bytearray()

    def add(self, piece: bytes, start: int, size: int) -> bytes | None:
        """Take one piece. Returns the whole file once it has all come."""
        received, self._received = (self._received if start else bytearray()), bytearray()
        PAGE.check_size(max(size, len(received) + len(piece)))
        if start != len(received):
            raise InputError("Part of the file was lost on its way. Choose the file again.")
        received += piece
        if len(received) >= size:
            return bytes(received)
        self._received = received
        return None
