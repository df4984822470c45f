"""One figure in words that are ready for a report, and that obey a guideline's ruling."""

from collections.abc import Iterator
from dataclasses import dataclass

from primer.formatting import counted, typed
from primer.guidelines import Guideline, Ruling
from primer.stats import Estimate
from primer.widgets import wording
from primer.widgets.comparisons import comparison_inputs


@dataclass(frozen=True)
class Subject:
    """What was counted, among whom, and over how many years."""

    measure: str
    events: float
    denominator: float
    years: float
    event_name: str
    population_name: str

    @property
    def word(self) -> str:
        return comparison_inputs.word_for(self.measure)

    def recorded(self, *, with_denominator: bool) -> str:
        """``The records show 7 deaths in 722 births.``"""
        counts = counted(self.events, self.event_name)
        if with_denominator and self.years > 1 and not self.population_name:
            counts += f" in a denominator of {typed(self.denominator)}"
        elif with_denominator:
            counts = wording.events_in(
                self.events, self.denominator, self.event_name, self.population_name
            )
        period = f"Over {typed(self.years)} years combined, the" if self.years > 1 else "The"
        return f"{period} records show {counts}."


def report_wording(subject: Subject, guideline: Guideline, ruling: Ruling) -> str:
    """The text to publish, or an empty text if the guideline does not cover the figure.

    It says whose decision each part was, and ends with the reminders, since a reader of the copy
    never sees the page that it came from.
    """
    if ruling.status == "not covered":
        return ""
    reminders = f"[Reminders: {' '.join(guideline.reminders)}]"
    return " ".join([*_sentences(subject, ruling), *_credit(guideline, ruling), reminders])


def _sentences(subject: Subject, ruling: Ruling) -> Iterator[str]:
    result, word = ruling.result, subject.word
    if ruling.count_withheld:
        yield f"The number of {subject.event_name} and the {word} are withheld to protect privacy."
    elif result is None:
        # With the denominator beside the count, the withheld figure would be one division away.
        yield subject.recorded(with_denominator=False)
        yield f"The {word} is not shown, because the numbers are too small for it to be reliable."
    else:
        yield subject.recorded(with_denominator=True)
        yield from _figure(subject, result, caution=ruling.status == "caution")
        if "complement" in ruling.reason:
            yield "The percentage without the event is too uncertain to be reported by itself."
        if result.width:
            yield f"Method: {ruling.method_label}."


def _credit(guideline: Guideline, ruling: Ruling) -> Iterator[str]:
    name, own = guideline.name, "the small numbers primer's"
    if "primer" not in (ruling.status_from, ruling.method_from):
        yield f"Guideline followed: {name}."
        return
    unnamed = "that guideline" if ruling.method_from == "guideline" else f"this guideline: {name}"
    if ruling.method_from == "guideline":
        yield f"The method is from this guideline: {name}."
    else:
        yield f"The method is {own} choice."
    if ruling.status_from == "guideline":
        yield f"The rule on small numbers is from this guideline: {name}."
    elif ruling.status == "caution":
        yield f"The caution is {own} own, not a rule of {unnamed}."
    else:
        yield f"No rule on publishing small counts is set by {unnamed}."


def _figure(subject: Subject, result: Estimate, *, caution: bool) -> Iterator[str]:
    word = subject.word
    at_an_end = result.value in (result.unit.least, result.unit.most)
    if not result.width:
        yield f"The {word} is {result.value_text()}. The formula gives no usable interval here."
    else:
        yield f"The {word} is {result.text()}."
        yield f"The confidence interval (CI) is the range of true {word}s that fit these counts."
    if at_an_end:
        opening = "Interpret with caution: the" if caution else "The"
        yield f"{opening} true {word} need not be exactly {typed(result.value)}{result.unit.sign}."
    elif caution:
        yield f"Interpret with caution: a {word} based on small numbers can vary widely by chance."
    if not at_an_end and (result.low == result.unit.least or result.high == result.unit.most):
        yield "The formula is unreliable here, and the interval stops at the last possible value."
