"""The report as a formatted workbook. Labels are written as text, never as formulas."""

import io
import math
import tempfile
from contextlib import nullcontext
from typing import Any

import numpy as np
import pandas as pd

from primer.errors import InputError
from primer.guidelines.rules import CAUTION, NOT_COVERED, WITHHOLD
from primer.tables.columns import Column, Floats, mapped, sample
from primer.tables.notices import Progress
from primer.tables.writing.report import NO_FIGURE, WITHHELD, Report

_MOST_ROWS = 1_048_000
# Past this the rows go through a temporary file. The page's limit is lower, so it never does.
_MOST_IN_MEMORY = 250_000
_NOTE_WIDTH = 110


def xlsx_bytes(report: Report, progress: Progress) -> bytes:
    import xlsxwriter

    rows = len(report.figures)
    if rows > _MOST_ROWS:
        raise InputError(f"A workbook holds {_MOST_ROWS:,} rows, not {rows:,}. Write CSV instead.")
    file = io.BytesIO()
    with tempfile.TemporaryDirectory() if rows > _MOST_IN_MEMORY else nullcontext() as folder:
        options = {"constant_memory": True, "tmpdir": folder} if folder else {"in_memory": True}
        book = xlsxwriter.Workbook(file, options)
        book.set_properties({"title": report.title})
        _results(book, report, progress)
        _notes(book, report)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
    return file.getvalue()


def _columns(report: Report) -> list[tuple[str, Column | Floats, str]]:
    figures = report.figures
    figure = "#,##0." + "0" * report.decimals

    def amount(values: Floats) -> str:
        return "#,##0.00" if (values % 1 > 0).any() else "#,##0"

    amounts = ((report.events_name, figures.events), (report.population_name, figures.population))
    level, more = report.interval_heading, figures.more
    columns: list[tuple[str, Column | Floats, str]] = [
        *((report.heading(name), column, "@") for name, column in figures.labels.items()),
        *(
            (name, values, amount(values))
            for name, values in amounts
            if name in report.number_headings
        ),
        (report.measure + ", %" * bool(report.plan.trend), figures.value, figure),
        (f"Lower {level}", figures.low, figure),
        (f"Upper {level}", figures.high, figure),
    ]
    added = {
        "events_most": (f"{report.events_name}, at most", "#,##0"),
        "value_most": (f"{report.measure}, at most", figure),
        "benchmark": (report.compared_with.capitalize(), figure),
        "comparison": ("Comparison", "@"),
        "p_value": ("p-value", "0.000"),
        "trend": ("Trend", "@"),
        "smoothed": ("Smoothed", figure),
        "smoothed_low": (f"Smoothed, lower {level}", figure),
        "smoothed_high": (f"Smoothed, upper {level}", figure),
    }
    columns += [
        (heading, more[name], form) for name, (heading, form) in added.items() if name in more
    ]
    status = mapped(figures.status, lambda each: "no figure" if each == NOT_COVERED else each)
    texts = (("Status", status), ("Method", figures.method), ("Note", figures.note))
    return columns + [(name, column, "@") for name, column in texts]


def _results(book: Any, report: Report, progress: Progress) -> None:
    figures, columns = report.figures, _columns(report)
    sheet = book.add_worksheet("Results")
    widths = [_width(name, column) for name, column, _ in columns]
    for place, width in enumerate(widths):
        sheet.set_column(place, place, width)

    def banner(row: int, text: str, height: int = 15, **style: object) -> None:
        look = book.add_format({"text_wrap": True, "valign": "vcenter", **style})
        room = sum(widths[:-1]) * 15 / height
        sheet.set_row(row, height * math.ceil(len(text) / room) + 5)
        sheet.merge_range(row, 0, row, len(columns) - 2, "", look)
        sheet.write_string(row, 0, text, look)

    banner(0, report.title, 20, bold=True, font_size=14)
    banner(1, report.scope, font_color="#515D6A")
    told = report.caution.replace("marked *", "shaded and marked *")
    if report.warnings:
        told = f"{told} Read the warnings on the Notes sheet.".lstrip()
    if told:
        banner(2, told, bold=True, bg_color="#FFF4E0", font_color="#6B3A00")
    banner(3, "   ".join(f"{mark}: {meaning}" for mark, meaning in report.legend[1:]) or " ")
    top = 4
    sheet.set_row(top, 32)
    for place, (name, column, _) in enumerate(columns):
        side = (
            {"align": "left", "indent": 1}
            if isinstance(column, pd.Categorical)
            else {"align": "right"}
        )
        style = {"bold": True, "text_wrap": True, "bg_color": "#17628F", "font_color": "white"}
        sheet.write_string(top, place, name, book.add_format(style | side))
    sheet.freeze_panes(top + 1, 0)
    sheet.autofilter(top, 0, top + len(figures), len(columns) - 1)
    sheet.repeat_rows(top)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)

    looks: dict[tuple[object, bool], list[Any]] = {}
    *cells, statuses = map(np.asarray, (*(column for _, column, _ in columns), figures.status))
    for row in range(len(figures)):
        status, total = kind = statuses[row], bool(figures.is_total[row])
        if kind not in looks:
            looks[kind] = [
                book.add_format(_style(form, status, total, column is figures.value))
                for _, column, form in columns
            ]
        for place, ((_, column, _), look) in enumerate(zip(columns, looks[kind], strict=True)):
            if isinstance(cell := cells[place][row], str):
                sheet.write_string(top + 1 + row, place, cell, look)
            elif math.isfinite(cell):
                sheet.write_number(top + 1 + row, place, cell, look)
            else:
                named = status == WITHHOLD and (column is figures.value or column is figures.events)
                sheet.write_string(top + 1 + row, place, WITHHELD if named else NO_FIGURE, look)
        if row % 2_000 == 0:
            progress(f"Writing: {row:,} of {len(figures):,} rows")


def _style(form: str, status: object, total: bool, is_value: bool) -> dict[str, object]:
    style: dict[str, object] = {"num_format": form, "bold": total}
    style |= {"align": "left", "indent": 1} if form == "@" else {"align": "right"}
    if is_value:
        # The mark is part of the format, so that the cell is still a number.
        style["num_format"] = form + ('"*"' if status == CAUTION else "_*")
    if status == CAUTION:
        style["bg_color"] = "#FFF4E0"
    if status == WITHHOLD:
        style["font_color"] = "#515D6A"
    return style


def _width(name: str, column: Column | Floats) -> int:
    heading = max(map(len, name.split()), default=0) + 5
    if isinstance(column, pd.Categorical):
        longest = max((len(str(cell)) for cell in sample(column)), default=0)
        return min(max(heading, longest + 4), _NOTE_WIDTH if name == "Note" else 45)
    return max(heading, 14)


def _notes(book: Any, report: Report) -> None:
    sheet = book.add_worksheet("Notes")
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, _NOTE_WIDTH)
    sheet.fit_to_pages(1, 0)
    heading = book.add_format({"bold": True, "font_size": 12})
    prose = book.add_format({"text_wrap": True, "valign": "top"})
    sections = {
        "Warnings": [each.for_readers() for each in report.warnings],
        "Legend": [f"{mark}: {meaning}" for mark, meaning in report.legend],
        "Methods": report.methods,
        "How the data were read": [each.for_readers() for each in report.appendix],
    }
    row = 0
    for title, paragraphs in sections.items():
        if not paragraphs:
            continue
        sheet.write_string(row, 0, title, heading)
        for row, text in enumerate(paragraphs, row + 1):  # noqa: B020
            sheet.set_row(row, 15 * math.ceil(len(text) / _NOTE_WIDTH) + 4)
            sheet.write_string(row, 0, text, prose)
        row += 2
