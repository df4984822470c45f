"""An invented line list, counted by report, by defect, by group and by infant."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from primer import stats
from primer.charts import Axis, Plot
from primer.charts.bars import Bar, bar_plot
from primer.charts.style import Tone
from primer.formatting import counted, listed, plain, typed
from primer.stats.cases import CaseCounts
from primer.stats.inputs import Floats
from primer.widgets.engine import Answer, Call, Choice, Count, Denominator, Explorer, Preset, Table


class DefectReport(NamedTuple):
    infant: str
    defect: str
    outcome: str


_LIVE, _DEATH, _ENDED = "live birth", "fetal death", "termination"
_ATRIAL, _VENTRICULAR = "Atrial septal defect", "Ventricular septal defect"
_REPORTS = (
    DefectReport("A", "Anencephaly", _ENDED),
    DefectReport("A", "Cleft lip", _ENDED),
    DefectReport("B", _ATRIAL, _LIVE),
    DefectReport("B", _VENTRICULAR, _LIVE),
    DefectReport("C", _VENTRICULAR, _LIVE),
    DefectReport("C", _VENTRICULAR, _LIVE),
    DefectReport("D", "Cleft lip", _LIVE),
    DefectReport("E", "Anencephaly", _DEATH),
    DefectReport("F", "Anencephaly", _LIVE),
    DefectReport("D", "Cleft lip", _LIVE),
)
_GROUPS = {"Anencephaly": "Brain", "Cleft lip": "Face", _ATRIAL: "Heart", _VENTRICULAR: "Heart"}
_INCLUDED = {"all": (_LIVE, _DEATH, _ENDED), "births": (_LIVE, _DEATH), "live": (_LIVE,)}
_SHORT = {_ATRIAL: "Atrial", _VENTRICULAR: "Ventricular"}
_WAYS = {"report": "Report", "defect": "Defect", "group": "Group", "infant": "Infant"}
_ALL = "Any defect"
_RULE = "An invented list, counted as the National Birth Defects Prevention Network advises."


class LineListCounter(Explorer):
    """How the same reports give different counts, and a birth prevalence for each."""

    title = "Counting a line list (invented)"

    count_by = Choice("Count by", _WAYS, "defect")
    outcomes = Choice(
        "Pregnancy outcomes counted",
        {
            "all": "All outcomes",
            "births": "Live births and fetal deaths",
            "live": "Live births only",
        },
    )
    reports = Count(
        "Reports received",
        len(_REPORTS),
        top=len(_REPORTS),
        least=1,
        most=len(_REPORTS),
        whole=True,
    )
    live_births = Denominator("Live births", 5_000, bottom=1_000, top=1_000_000, least=10)
    bars = Choice("Bars show", {"prevalence": "Prevalence", "totals": "Totals"})

    presets = (
        Preset("Two defects in one fetus", _RULE, count_by="defect", outcomes="all", reports=2),
        Preset("Two heart defects count once", _RULE, count_by="group", outcomes="all", reports=4),
        Preset(
            "A program that sees only live births",
            _RULE,
            count_by="defect",
            outcomes="live",
            reports=len(_REPORTS),
        ),
    )

    def _explain(self) -> Answer:
        received = _REPORTS[: int(self.reports)]
        infants, defects, outcomes = zip(*received, strict=True)
        options: dict[str, object] = {"groups": _GROUPS} if self.count_by == "group" else {}
        if self.outcomes != "all":
            options |= {"outcomes": outcomes, "include": _INCLUDED[self.outcomes]}
        call = Call(stats.count_cases, infants, defects, **options)
        counts = self._counts(call.result, received, self.count_by)
        prevalence = stats.birth_prevalence(list(counts.values()), self.live_births).value
        plot = self._totals(received) if self.bars == "totals" else self._each(counts, prevalence)
        return Answer(
            call=call,
            sentence=self._sentence(call.result, counts),
            cautions=list(self._cautions(call.result, counts)),
            plots=[plot],
            tables=[
                Table(
                    ["Infant or fetus", "Defect", "Outcome", "Counted?"], list(self._rows(received))
                )
            ],
            working=lambda: [
                *call.result.working,
                *(
                    stats.Step(
                        f"{name}, per 10,000 live births",
                        "",
                        f"{n} ÷ {typed(self.live_births)} × 10,000",
                        each,
                    )
                    for (name, n), each in zip(counts.items(), prevalence, strict=True)
                ),
            ],
        )

    def _each(self, counts: Mapping[str, int], prevalence: Floats) -> Plot:
        tone: Tone = "alert" if self.count_by == "report" else "main"
        bars = [
            Bar(_SHORT.get(name, name), each, f"{plain(each, 3)} ({n})", tone)
            for (name, n), each in zip(counts.items(), prevalence, strict=True)
        ]
        axis = self._axis("Per 10,000 live births", prevalence)
        return bar_plot(bars, axis, title="Counts are in parentheses", height=130)

    def _totals(self, received: Sequence[DefectReport]) -> Plot:
        infants, defects, outcomes = zip(*received, strict=True)
        found = stats.count_cases(
            infants, defects, groups=_GROUPS, outcomes=outcomes, include=_INCLUDED[self.outcomes]
        )
        totals = {way: sum(self._counts(found, received, way).values()) for way in _WAYS}
        bars = [
            Bar(_WAYS[way], total, str(total), "main" if way == self.count_by else "muted")
            for way, total in totals.items()
        ]
        return bar_plot(bars, Axis("Total", 0, 13, ticks={0: "0", 5: "5", 10: "10"}), height=110)

    def _counts(
        self, found: CaseCounts, received: Sequence[DefectReport], way: str
    ) -> dict[str, int]:
        """A count for every bar, so that the bars keep their places."""
        if way == "infant":
            return {_ALL: found.infants}
        if way == "group":
            return {group: found.by_group.get(group, 0) for group in _GROUPS.values()}
        tally = found.by_defect
        if way == "report":
            tally = Counter(r.defect for r in received if r.outcome in _INCLUDED[self.outcomes])
        return {defect: tally.get(defect, 0) for defect in _GROUPS}

    def _sentence(self, found: CaseCounts, counts: Mapping[str, int]) -> str:
        infants = counted(found.infants, "infants and fetuses", "infant or fetus")
        if self.outcomes == "live":
            infants = counted(found.infants, "infants")
        total = sum(counts.values())
        if self.count_by == "infant":
            prevalence = plain(stats.birth_prevalence(total, self.live_births).value, 3)
            return (
                f"Counting each only once gives **{infants}** with any defect, or {prevalence} "
                "per 10,000 live births."
            )
        if self.count_by == "group":
            each = listed(f"**{n}** for the {group.lower()}" for group, n in counts.items())
            return f"Counting an infant or fetus once in each group gives {each}."
        if self.count_by == "report":
            return (
                f"Counting every report as a case gives **{total}**. The right number of cases "
                f"is {found.cases}."
            )
        return f"Counting each defect once gives **{counted(total, 'cases')}** in {infants}."

    def _cautions(self, found: CaseCounts, counts: Mapping[str, int]) -> Iterator[str]:
        total = sum(counts.values())
        if self.count_by == "report":
            if found.duplicates:
                yield f"Remove {counted(found.duplicates, 'duplicates')} before you publish."
        elif total > found.infants and self.bars == "prevalence":
            yield (
                f"These counts add up to {total}, not {found.infants}, because one infant or "
                "fetus can count in several bars."
            )
        if found.excluded:
            yield (
                f"This choice of outcomes leaves out {counted(found.excluded, 'reports')}. "
                "Always say which outcomes you counted."
            )

    def _rows(self, received: Sequence[DefectReport]) -> Iterator[list[str]]:
        for at, report in enumerate(received):
            earlier = [each.defect for each in received[:at] if each.infant == report.infant]
            if report.outcome not in _INCLUDED[self.outcomes]:
                verdict = "No: outcome left out"
            elif report.defect in earlier:
                verdict = "**Yes, wrongly**" if self.count_by == "report" else "No: a duplicate"
            elif earlier and self.count_by == "infant":
                verdict = "No: already counted"
            elif self.count_by == "group" and _GROUPS[report.defect] in map(_GROUPS.get, earlier):
                verdict = "No: already in group"
            else:
                verdict = "**Yes**"
            yield [*report, verdict]
