"""A file arriving from the browser in pieces. It is held in memory, and never named by a path."""

from primer.errors import InputError
from primer.tables.limits import PAGE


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
