"""How large a table may be."""

from dataclasses import dataclass

from primer.errors import InputError

MEGABYTE = 1024 * 1024


@dataclass(frozen=True)
class SizeLimits:
    """The most that one way of running the analysis accepts."""

    megabytes: int
    unpacked_megabytes: int
    rows: int
    cells: int
    advice: str
    columns: int = 500

    def check_size(self, size: int) -> None:
        if size > self.megabytes * MEGABYTE:
            self._refuse(f"The file is larger than the limit of {self.megabytes:,} MB.")

    def check_unpacked(self, size: int) -> None:
        if size > self.unpacked_megabytes * MEGABYTE:
            self._refuse(
                f"The workbook unpacks to {size / MEGABYTE:,.0f} MB, and the limit is "
                f"{self.unpacked_megabytes:,} MB. The same sheet saved as CSV is much smaller."
            )

    def check_shape(self, rows: int, columns: int = 1) -> None:
        if rows > self.rows:
            self._refuse(f"The table has more rows than the limit of {self.rows:,}.")
        if columns > self.columns:
            self._refuse(f"The table has more columns than the limit of {self.columns:,}.")
        if rows * columns > self.cells:
            self._refuse(f"The table has more cells than the limit of {self.cells:,}.")

    def _refuse(self, cause: str) -> None:
        raise InputError(f"{cause} {self.advice}")


LOCAL = SizeLimits(
    megabytes=250,
    unpacked_megabytes=1_000,
    rows=5_000_000,
    cells=100_000_000,
    advice="Split it, or export only the rows and columns that you need.",
)
# A served page shares its machine with other learners, and may have as little as 450 MB.
PAGE = SizeLimits(
    megabytes=25,
    unpacked_megabytes=100,
    rows=250_000,
    cells=5_000_000,
    advice="The command primer table takes larger tables.",
)
