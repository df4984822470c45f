"""Upload or paste a table, choose an analysis, and download the report."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

import ipywidgets
import traitlets

from primer.charts.plot import Spec
from primer.datasets.standards import STANDARD_KEYS
from primer.errors import InputError
from primer.formatting import listed
from primer.tables import roles, workbooks
from primer.tables.analysis import Analysis
from primer.tables.limits import MEGABYTE, PAGE
from primer.tables.notices import Progress, without_flags
from primer.tables.options import Options, as_filters, as_names
from primer.tables.steps import work_out
from primer.tables.table import Source, Table, load
from primer.widgets.engine import Answer, Displayed, LiveView
from primer.widgets.tools.own_table import example, fields
from primer.widgets.tools.own_table.panel import Panel
from primer.widgets.tools.own_table.upload import Upload

if TYPE_CHECKING:
    import altair as alt

_log = logging.getLogger("primer")

_READING = ("sheet", "encoding", "decimal")
_OF_ONE_TABLE = (*_READING, "events", "population", "by", "where", "age", "per")
_INPUTS = (
    *_OF_ONE_TABLE,
    *("measure", "method", "confidence", "guideline", "standard", "compare", "benchmark"),
)
_ROWS_SHOWN = 200
_ROWS_CHARTED = 40
_FILES = {
    "report.html": "Report (HTML)",
    "results.xlsx": "Workbook (Excel)",
    "results.csv": "Figures (CSV)",
    "intervals.png": "Interval plot (PNG)",
    "intervals.svg": "Interval plot (SVG)",
    "funnel.png": "Funnel plot (PNG)",
    "funnel.svg": "Funnel plot (SVG)",
}


class OwnTable(Displayed, ipywidgets.VBox):
    """Analyze a table from the page, with the same results as ``primer.tables.analyze``.

    The inputs are traits, named as that function's options are. ``table`` gives the widget a
    table to start with. The page itself takes uploads and pastes only, never a path.
    """

    sheet = traitlets.CUnicode("")
    encoding = traitlets.Unicode("")
    decimal = traitlets.Unicode("")
    events = traitlets.Unicode("")
    population = traitlets.Unicode("")
    by = traitlets.Any(())
    where = traitlets.Dict()
    measure = traitlets.Enum(["rate", "proportion"], "rate")
    per = traitlets.CFloat(None, allow_none=True)
    method = traitlets.Unicode("")
    confidence = traitlets.CFloat(0.95)
    guideline = traitlets.Unicode("")
    age = traitlets.Unicode("")
    standard = traitlets.Enum(STANDARD_KEYS, "us2000")
    compare = traitlets.Enum(["", "overall", "benchmark"], "overall")
    benchmark = traitlets.CUnicode("")

    def __init__(self, table: Source | None = None, **start: Any) -> None:
        super().__init__(_dom_classes=["own-table"])
        self._form, self._results, self._downloads = (
            Panel(f"{name}.html", self._receive) for name in ("form", "results", "downloads")
        )
        self._views = {"intervals": LiveView(), "funnel": LiveView()}
        self.children = [self._form, self._results, *self._views.values(), self._downloads]
        self._upload = Upload()
        self._source: Source | None = table
        self._name: str | None = None
        self._table: Table | None = None
        self._sheets: Sequence[str] = ()
        self._analysis: Analysis | None = None
        self._problem = ""
        self._progress: Progress = lambda _: None
        self._read_with: object = None
        self._holding = False
        self.observe(lambda _: None if self._holding else self._refresh(), _INPUTS)
        self.set(**start)

    @property
    def result(self) -> Analysis | None:
        """The analysis, or None while there is no table or there is a ``problem``."""
        return self._analysis

    @property
    def problem(self) -> str:
        """Why the table cannot be analyzed as asked, or an empty text."""
        return self._problem

    @property
    def chart(self) -> alt.TopLevelMixin | None:
        """The interval plot as a plain Altair chart, or None if there is none."""
        drawn = self._analysis.pictures()[0] if self._analysis else {}
        return drawn["intervals"].plot.chart if drawn else None

    def set(self, **values: Any) -> None:
        """Change several inputs with one redraw."""
        if unknown := [name for name in values if name not in _INPUTS]:
            raise InputError(
                f"OwnTable has no input called {listed(unknown, 'or')}. "
                f"Its inputs are {listed(_INPUTS)}."
            )
        if isinstance(values.get("compare"), int | float):
            values |= {"compare": "benchmark", "benchmark": values["compare"]}
        self._holding = True
        try:
            for name, value in values.items():
                setattr(self, name, self.trait_defaults(name) if value is None else value)
        except traitlets.TraitError as error:
            raise InputError(str(error)) from None
        finally:
            self._holding = False
            self._refresh()

    def reset(self) -> None:
        """Forget the table and every choice."""
        self._take(None, None, **dict.fromkeys(_INPUTS))

    def __repr__(self) -> str:
        if self._source is None:
            return f"Your own table\nNo table yet. The example gives:\n{_example_analysis()!r}"
        return f"Your own table\n{self._problem or repr(self._analysis)}"

    def _still_spec(self) -> Spec | None:
        analysis = _example_analysis() if self._source is None else self._analysis
        drawn = analysis.pictures(_ROWS_CHARTED)[0] if analysis else {}
        return drawn["intervals"].spec() if drawn else None

    # Messages from the page.

    def _receive(self, panel: Panel, message: dict[str, Any], buffers: Sequence[Any]) -> None:
        def reply(sent: Sequence[bytes] = (), **content: Any) -> None:
            panel.send({"view": message.get("view"), **content}, list(sent))

        def act() -> None:
            action = message["do"]
            if action == "upload":
                piece, start = b"".join(buffers), int(message["start"])
                if (data := self._upload.add(piece, start, int(message["size"]))) is None:
                    return reply(next=start + len(piece))
                self._take(data, str(message["name"] or "the pasted cells")[:200])
            elif action == "example":
                self._take(example.example(), example.NAME, measure="rate", by=["County"])
            elif action == "clear":
                self.reset()
            elif action == "set":
                self.set(**self._changes(message["name"], message["value"], message.get("column")))
            elif action == "download":
                name, data = self._file(message["file"])
                return reply(
                    [data], file=name, type="application/octet-stream", say=f"Made {name}."
                )
            return reply(say="")

        self._progress = lambda text: reply(say=text)
        if problem := _attempt(act):
            reply(say=problem, problem=True)
        self._progress = lambda _: None

    def _take(self, source: bytes | None, name: str | None, **values: Any) -> None:
        self._source, self._name, self._read_with, self._sheets = source, name, None, ()
        self.set(**{**dict.fromkeys(_OF_ONE_TABLE), **values})

    def _changes(self, name: str, value: Any, column: str | None) -> dict[str, Any]:
        """One control's new value, with the choices that it makes meaningless."""
        if name == "where":
            typed = isinstance(value, str)
            kept = [part for part in value.split(";") if part.strip()] if typed else value
            return {"where": {k: v for k, v in {**self.where, str(column): kept}.items() if v}}
        following: dict[str, dict[str, Any]] = {
            "sheet": dict.fromkeys(_OF_ONE_TABLE),
            "encoding": dict.fromkeys(_OF_ONE_TABLE[3:]),
            "measure": {"method": None, "per": None, "age": None},
            "guideline": {"method": None, "confidence": None},
            "age": {"method": None, "by": [each for each in as_names(self.by) if each != value]},
        }
        return {**following.get(name, {}), name: None if name == "per" and not value else value}

    def _file(self, wanted: str) -> tuple[str, bytes]:
        if self._analysis is None or wanted not in _FILES:
            raise InputError("There is nothing to download yet.")
        path = PurePath(wanted)
        data = b"".join(self._analysis.pieces(path.suffix, path.stem, self._progress))
        stem = re.sub(r"[^\w-]+", "-", PurePath(self._analysis.report.source).stem).strip("-")
        return f"{stem[:60] or 'table'}-{wanted}", data

    # From the inputs to the page.

    def _refresh(self) -> None:
        self._analysis = None
        self._problem = "" if self._source is None else _attempt(self._analyze)
        if self._source is None:
            self._table = None
        self._show_form()
        self._show_results()

    def _analyze(self) -> None:
        settings = {name: getattr(self, name) or None for name in _READING}
        if self._table is None or settings != self._read_with:
            self._table, source = None, self._source
            assert source is not None
            if isinstance(source, bytes) and workbooks.is_workbook(source) and not self._sheets:
                self._sheets = workbooks.sheet_names(source, PAGE)
            self._table = load(
                source, **settings, name=self._name, limits=PAGE, progress=self._progress
            )
            self._sheets, self._read_with = self._table.sheets, settings
        if self.compare == "benchmark" and not self.benchmark.strip():
            raise InputError("Type the benchmark, in the same units as the figures.")
        options = Options(
            events=self.events or None,
            population=self.population or None,
            by=self.by,
            where=self.where,
            measure=self.measure,
            per=self.per,
            method=self.method or None,
            confidence=self.confidence,
            guideline=self.guideline or None,
            age=self.age or None,
            standard=self.standard if self.age else None,
            compare=self.benchmark if self.compare == "benchmark" else self.compare or None,
        )
        self._analysis = work_out(self._table, options, self._progress)

    def _show_form(self) -> None:
        table = self._table
        values = {name: getattr(self, name) for name in _INPUTS}
        values |= {"by": as_names(self.by), "where": as_filters(self.where)}
        labels, guessed = self._columns(table) if table else ((), {})
        self._form.show(
            limits=PAGE,
            most_bytes=PAGE.megabytes * MEGABYTE,
            too_large=_attempt(lambda: PAGE.check_size(PAGE.megabytes * MEGABYTE + 1)),
            on_binder="BINDER_SERVICE_HOST" in os.environ,
            loaded=self._source is not None,
            preview=table and fields.preview(table, labels if self.guideline else None),
            reading=fields.reading(values, table, guessed, self._sheets),
            analysis=table and fields.analysis(values, labels),
            pooling=fields.pooling(values, labels),
            filters=table and fields.filters(values, table, labels),
            filtered=listed(values["where"]),
        )

    def _columns(self, table: Table) -> tuple[Sequence[str], dict[str, str]]:
        """The label columns, and the columns that were guessed."""
        try:
            found, _ = roles.assign(table, self.events or None, self.population or None)
        except InputError:
            return [], {}
        guessed = {"events": found.events, "population": found.population}
        return found.labels, {k: name for k, name in guessed.items() if not getattr(self, k)}

    def _show_results(self) -> None:
        analysis = self._analysis
        drawn, reasons = analysis.pictures(_ROWS_CHARTED) if analysis else ({}, [])
        notices = analysis.notices if analysis else ()
        self._results.show(
            problem=self._problem,
            report=analysis and analysis.report,
            most=_ROWS_SHOWN,
            warnings=[without_flags(str(each)) for each in notices if each.warning],
            notes=[*(without_flags(str(each)) for each in notices if not each.warning), *reasons],
        )
        for kind, view in self._views.items():
            # An empty answer hides the view, and clears the last chart's data from the browser.
            if picture := drawn.get(kind):
                caption = picture.caption.replace("**", "* *")
                view.show(Answer(sentence=f"**{picture.title}.** {caption}", plots=[picture.plot]))
            else:
                view.show(Answer(sentence=""))
        offered = ("report", "results", *drawn) if analysis else ()
        self._downloads.show(files={k: v for k, v in _FILES.items() if k.startswith(offered)})


def _attempt(work: Callable[[], object]) -> str:
    """Do the work, and return a message fit for the page if it fails."""
    try:
        work()
    except InputError as error:
        return without_flags(str(error))
    except MemoryError:
        return f"The server has too little memory for this table. {PAGE.advice}"
    except Exception as error:
        _log.exception("OwnTable failed")
        return (
            "The primer could not work with this table. That is its fault, not yours. "
            f"({type(error).__name__})"
        )
    return ""


def _example_analysis() -> Analysis:
    table = load(example.example(), name=example.NAME)
    return work_out(table, Options(by=["County"], compare="overall"))
