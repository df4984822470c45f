import nbformat
import pytest
from scipy import stats as scipy_stats

from primer import widgets
from primer.course.pages import pages


def rows(widget):
    """The table's rows in order, as numbers."""
    (table,) = widget._answer.tables
    half = len(table.headings) // 2
    cells = [row[side : side + half] for side in (0, half) for row in table.rows]
    return [[float(cell.strip("* ◂").replace(",", "")) for cell in row] for row in cells]


@pytest.mark.parametrize("level", [80, 95, 97.3, 99.8])
def test_the_tables_agree_with_scipy_at_any_level(level):
    tail = (1 - level / 100) / 2
    for table, decimals in (("limits", 4), ("factors", 5)):
        found = rows(widgets.ReferenceTables(table=table, events=45, level=level))
        assert 45 in [row[0] for row in found]
        for events, *limits in found:
            expected = scipy_stats.chi2.ppf([tail, 1 - tail], [2 * events, 2 * events + 2]) / 2
            expected /= events if table == "factors" else 1
            assert limits == pytest.approx(expected, abs=0.51 * 10**-decimals)
    for freedom, t in rows(widgets.ReferenceTables(table="t", level=level)):
        assert t == pytest.approx(scipy_stats.t.isf(tail, freedom), abs=0.00051)


def test_it_warns_where_a_source_differs():
    widget = widgets.ReferenceTables(table="factors", events=8)
    assert "0.43173" in widget.sentence and "it prints 0.42173" in repr(widget)
    widget.level = 90
    assert "copy used" not in repr(widget)
    widget.set(table="t", degrees_of_freedom=7, level=99.8)
    assert "it prints 4.782" in repr(widget)


def test_there_is_no_factor_for_0():
    sentence = widgets.ReferenceTables(table="factors", events=0).sentence
    assert "no factor" in sentence and "3.6889" in sentence


def test_the_figures_in_the_pages_prose():
    (path,) = [page.path for page in pages() if page.path.stem == "reference_tables"]
    prose = " ".join(cell.source for cell in nbformat.read(path, as_version=4).cells)
    low, high = scipy_stats.gamma.ppf([0.025, 0.975], [7, 8])
    rate = 7 / 0.722
    for phrase in (
        f"{low:.4f} and {high:.4f}",
        f"{low / 0.722:.1f} to {high / 0.722:.1f} per 1,000",
        f"{low / 7:.5f} and {high / 7:.5f}",
        f"{rate:.4f} × {high / 7:.5f} is {rate * high / 7:.2f}",
        f"{rate:.1f} gives {round(rate, 1) * high / 7:.2f}",
        f"is {scipy_stats.t.isf(0.025, 19):.3f}",
    ):
        assert phrase in prose
