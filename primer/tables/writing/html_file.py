"""The report as one HTML file that needs no network and runs no script."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from primer import __version__
from primer.charts.plot import svg
from primer.errors import InputError
from primer.tables.writing.pictures import Picture
from primer.tables.writing.report import Report

_MOST_ROWS = 50_000


def render(template: str, /, **values: Any) -> str:
    """Fill a template. Every value is escaped, so a label is only ever text."""
    return str(environment().get_template(template).render(values))


@cache
def environment() -> Any:
    import jinja2

    return jinja2.Environment(
        loader=jinja2.PackageLoader("primer.tables.writing"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def html_text(report: Report, pictures: Iterable[Picture]) -> str:
    if (rows := len(report.figures)) > _MOST_ROWS:
        raise InputError(
            f"An HTML report holds {_MOST_ROWS:,} rows, not {rows:,}. "
            "Filter or pool the table, or write CSV or a workbook."
        )
    drawn = [(picture, svg(picture.spec(titled=False))) for picture in pictures]
    return render("report.html", report=report, pictures=drawn, version=__version__)
