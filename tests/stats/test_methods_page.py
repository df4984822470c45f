import inspect

from primer import stats
from primer.stats.method import FAMILIES
from tests.manual import DOCS, PART

PAGES = (DOCS / "methods.md", DOCS / "trends.md")
TEXT = "".join(page.read_text(encoding="utf-8") for page in PAGES if page.exists())


def test_every_family_of_methods_has_a_table():
    shown = [stats.methods(found[3]) for found in PART.finditer(TEXT)]
    assert [name for name, family in FAMILIES.items() if family not in shown] == []


def test_every_calculation_is_described():
    functions = [name for name in stats.__all__ if inspect.isfunction(getattr(stats, name))]
    assert [name for name in functions if f"`{name}" not in TEXT] == []
