"""The catalog of published examples as a table, for the checker's page."""

from primer import checking, guidelines
from primer.checking import published_examples
from primer.widgets.engine import Answer, Call, Choice, Explorer, Table

_SOURCES = dict.fromkeys(each.source for each in published_examples.worked_examples().values())


class Verdicts(Explorer):
    """What differs in all five sources, or everything from one."""

    title = "The published examples, recomputed"

    source = Choice(
        "Show",
        {"": "Only what differs", **{key: guidelines.get(key).name for key in _SOURCES}},
    )

    def _explain(self) -> Answer:
        call = Call(checking.catalog)
        rows = [
            published_examples.row_of(each)
            for each in call.result.notable()
            if (each.source == self.source if self.source else each.verdict != "agrees")
        ]
        table = Table(published_examples.HEADINGS, rows, f"{len(rows)} rows; a long table scrolls")
        return Answer(call=call, sentence=call.result.summary(), tables=[table])
