"""Excel workbooks to rows of cells. Nothing is written to disk."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, TypeVar

from primer.errors import InputError
from primer.tables.columns import Cell
from primer.tables.notices import Progress, named, quoted
from primer.tables.reading.cell_formats import as_shown, divisor
from primer.tables.reading.sheets import Sheet, collect
from primer.tables.size_limits import SizeLimits

Lines = Iterator[tuple[int, list[Cell]]]


@dataclass
class Formats:
    """What a sheet's cells do not show, by the position of their column."""

    # Columns whose number format shows thousands or millions.
    divided: set[int] = field(default_factory=set)
    # Columns with formulas that no spreadsheet has worked out.
    uncalculated: set[int] = field(default_factory=set)


# The sheets by name, each with a function that reads it. Hidden sheets come last.
Sheets = dict[str, Callable[[Formats], Lines]]

_Result = TypeVar("_Result")

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": (
        b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    ),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}
UNCALCULATED = "#UNCALCULATED"


def is_workbook(data: bytes) -> bool:
    """Go by content: some agencies' ".xls" downloads are tab-separated text."""
    return data.startswith((_ZIP, _COMPOUND))


def read_sheets(
    data: bytes, sheet: str | None, limits: SizeLimits, progress: Progress
) -> Iterator[tuple[str, tuple[str, ...], Sheet, Formats]]:
    """The chosen sheet, or else each in turn: its name, every sheet's name, and its cells."""
    sheets = _open(data, limits)
    for name in list(sheets) if sheet is None else [_find(sheet, list(sheets))]:
        formats = Formats()
        cells = _guarded(lambda: collect(sheets[name](formats), limits, progress))  # noqa: B023
        yield name, tuple(sheets), cells, formats


def sheet_names(data: bytes, limits: SizeLimits) -> tuple[str, ...]:
    return tuple(_open(data, limits))


def _open(data: bytes, limits: SizeLimits) -> Sheets:
    return _guarded(lambda: _xlsx(data, limits) if data.startswith(_ZIP) else _xls(data))


def _guarded(work: Callable[[], _Result]) -> _Result:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of every style and extension that it skips.
            warnings.filterwarnings("ignore", module="openpyxl")
            return work()
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook can fail anywhere in the zip, XML or BIFF parsers, with any error.
        raise InputError(
            "The workbook cannot be opened: it is damaged, cut short or protected by a password. "
            "Open it in Excel and save a copy as .xlsx or CSV, without a password."
        ) from error


def _find(wanted: str, names: list[str]) -> str:
    for name in names:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"There is no sheet {quoted(wanted)}. The sheets are {named(names, 20)}.")


def _xlsx(data: bytes, limits: SizeLimits) -> Sheets:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        books = [name for name in archive.namelist() if re.fullmatch(r"xl/workbook\d*\.xml", name)]
        if not books:
            raise InputError(
                "The file is a zip archive or another kind of document (.ods, .xlsb, .docx), "
                "not an .xlsx workbook. Unpack it, or save it as CSV or .xlsx."
            )
        if any(name in archive.read(books[0]) for name in _STRICT):
            data = _transitional(archive)
        # Programs that cannot calculate store 0 or nothing for a formula, and ask Excel to do it.
        stale = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(books[0])) and any(
            re.search(rb"<(\w+:)?f[ >]", archive.read(name))
            for name in archive.namelist()
            if name.startswith("xl/worksheets/")
        )

    def opened(*, results: bool) -> Any:
        file = io.BytesIO(data)
        return openpyxl.load_workbook(file, read_only=True, data_only=results, keep_links=False)

    def cells(sheet: Any) -> Any:
        sheet.reset_dimensions()  # Some programs declare a wrong size, which would cut rows.
        return sheet.iter_rows()

    book = opened(results=True)

    def reader(sheet: Any) -> Callable[[Formats], Lines]:
        def formulas() -> Iterator[list[int]]:
            for row in cells(opened(results=False)[sheet.title]):
                yield [place for place, cell in enumerate(row) if cell.data_type == "f"]

        def rows(formats: Formats) -> Lines:
            places = list(formulas()) if stale else []
            # One stored result that is not 0 shows that they were calculated after all.
            pairs = zip(cells(sheet), places, strict=False)
            if places and any(row[i].value for row, found in pairs for i in found):
                places = []
            for number, (row, found) in enumerate(
                zip(cells(sheet), places or repeat([]), strict=False), 1
            ):
                limits.check_shape(number, len(row) if row and row[-1].value is not None else 1)
                read = [_cell(c.value, c.number_format, formats, i) for i, c in enumerate(row)]
                for place in found:
                    read[place] = UNCALCULATED
                    formats.uncalculated.add(place)
                if read := _trimmed(read):
                    yield number, read

        return rows

    ordered = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
    return {sheet.title: reader(sheet) for sheet in ordered}


def _transitional(archive: zipfile.ZipFile) -> bytes:
    """Strict Open XML differs from the usual kind in its namespaces, which openpyxl insists on."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        for name in archive.namelist():
            content = archive.read(name)
            for strict, usual in _STRICT.items():
                content = content.replace(strict, usual)
            copy.writestr(name, content)
    return file.getvalue()


def _xls(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())

    def convert(cell: Any, formats: Formats, place: int) -> Cell:
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE:
            value = xlrd.xldate_as_datetime(value, book.datemode)
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _cell(value, style and style.format_str, formats, place)

    def reader(sheet: Any) -> Callable[[Formats], Lines]:
        return lambda formats: (
            (number, _trimmed([convert(cell, formats, i) for i, cell in enumerate(row)]))
            for number, row in enumerate(sheet.get_rows(), 1)
        )

    ordered = sorted(book.sheets(), key=lambda sheet: sheet.visibility)
    return {sheet.name: reader(sheet) for sheet in ordered}


def _cell(value: object, style: str | None, formats: Formats, place: int) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if divisor(value, style) > 1:
            formats.divided.add(place)
        return as_shown(float(value), style)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)


def _trimmed(cells: list[Cell]) -> list[Cell]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells
