"""What kind of figure the words of a pasted result say that it is."""

import re

from primer.checking.pasted.parts import Parts
from primer.checking.pasted.tokens import N

# The first that the text names is what it is about.
_KINDS = {
    "trend": r"(?-i:\bA?APC\b)|annual % ?(?:age )?change|annual percentage change"
    r"|% *(?:(?:increase|decrease|rise|fall|decline) )?"
    r"(?:(?:per|a|each) (?:year|annum)(?! of)|annual)",
    "hazard": r"hazard ratio|(?-i:\ba?HR\b)",
    "odds_ratio": r"\bodds\b|(?-i:\b[aA]?OR(?![a-zA-Z]))",
    "indirect_ratio": r"(?-i:\bS[MI]R\b)|standardi[sz]ed \w+ ratio|\bO ?/ ?E\b",
    "rate_ratio": r"rate ratio|(?-i:\ba?IRR\b)",
    "ratio": r"relative risk|\bratio\b|(?-i:\ba?[RP]R(?![a-zA-Z]))|\btwice\b|\bfold\b"
    r"|times (?:as|the|that|higher|more|greater|lower|less)",
    "difference": r"differen(?:ce|z)|(?-i:\bRD\b)|\b(?:percentage )?points?\b(?! prevalence| est)",
}
UNSURE = "unsure"
_RATIOS = ("hazard", "odds_ratio", "rate_ratio", "ratio")
_PER = rf"(?:\bper|/) *{N}"
_UNIT = rf" *%|(?: +[a-z]+){{0,2}} *{_PER}"
_UP, _DOWN = (
    r"increas\w+|ris(?:e|ing|en)|rose|grew",
    r"decreas\w+|declin\w+|fell|fall(?:ing|en)|drop\w*",
)
# A fall is an injury too.
_DOWN += r"|(?<=\ba )fall(?!-)|(?<=% )fall|falls? (?:by|of)"
_CHANGE = rf"\b(?:{_UP}|{_DOWN}|change[ds]?|gap|excess|reduction)(?: (?:by|of|was))?[ :=]*$"
_NAMES_IT = (
    r"[ %-]*(?:times|fold|(?:percentage )?points?|per|a|each|annual\w*|increase|decrease|rise|fall"
    r"|decline|difference)\b"
)
_MORE = r"(?:higher|lower(?! (?:limit|bound|CL|CI|conf))|more|less|fewer|greater)\b"
_ADJUSTED = (
    r"(?<!un)(?<!not )(?<!not age.)(?:adjusted|standardi[sz]ed)"
    r"|(?-i:\b(?:[aA][ORH]R|aIRR|aPR|AAM?R|ASM?R)\b)"
)
# Figures that look like a count, a rate or a percentage, and are none.
_NOT_CHECKED = {
    r"\b(?:mean|median)\b|\baverage(?! annual| of)|life expectancy": "a mean or median",
    rf"% *(?:{_MORE}|increase|decrease|rise|reduction)|effectiveness|efficacy"
    rf"|\b(?:{_UP}|{_DOWN}|change|reduc\w+)(?: by| of)? {N} *%": "a percent change",
    r"β|\b(?:beta|coefficient|correlation|slope|kappa|AUC)\b": "a coefficient",
    rf"{N} (?:excess|attributable|averted|prevented)\b|\bestimated {N} (?!(?:\w+ )?per\b|%)"
    r"|years of (?:potential )?life|(?-i:YPLL|DALY)": "a modeled or weighted count",
}


def first_kind(text: str) -> str:
    """The kind of comparison that the text names anywhere, if any."""
    return next((kind for kind, words in _KINDS.items() if says(words, text)), "")


def kind_of_figure(parts: Parts, at: int | None) -> str:
    """The kind that the words name for the figure at this position, and not for another.

    A figure with no unit, and no word of its own, is ``UNSURE`` if the text names a comparison.
    """
    if at is None:
        return first_kind(parts.text)
    before, rest = _own_words(parts, at), parts.text[at + 1 :]
    # Only the words straight after a figure, or after its limits, are its own.
    after = re.sub(r"\([^()]*\)", "", rest)
    after = " ".join(after.split()[:4]) if re.match(_NAMES_IT, after, re.I) else ""
    has_unit, per = (bool(re.match(each, rest, re.I)) for each in (_UNIT, rf"[a-z ]*{_PER}"))
    own = f"{before} {after}"
    if re.match(r" *%? *\(?(?:±|margin of|MOE)", rest, re.I) and not parts.intervals:
        # A poll's margin is in points, though its figure is no difference.
        own = before
    for kind, words in _KINDS.items():
        # A ratio has no unit: a case fatality ratio is a percentage.
        if says(words, own) and not (has_unit and kind in _RATIOS):
            rival = kind == "odds_ratio" and says(r"relative risk|(?:risk|rate) ratio", own)
            return UNSURE if rival else kind
    if per and (says(_CHANGE, before) or re.match(rf"[a-z ]*{_PER} *{_MORE}", rest, re.I)):
        return "difference"
    return UNSURE if first_kind(parts.text) and not has_unit else ""


def is_adjusted(parts: Parts, at: int | None) -> bool:
    """Whether the text speaks of adjustment, and does not call this figure the crude one."""
    own = "" if at is None else _own_words(parts, at)
    crude = re.search(r".*\b(?:crude|unadjusted)\b(.*)", own, re.IGNORECASE)
    return says(_ADJUSTED, crude[1] if crude else parts.text)


def is_a_fall(parts: Parts, at: int | None) -> bool:
    """Whether the word of direction nearest to the figure says down."""
    found = re.finditer(rf"\b(?:({_DOWN})|{_UP})\b", parts.text, re.IGNORECASE)
    nearest = min(found, key=lambda each: abs(each.start() - (at or 0)), default=None)
    return bool(nearest and nearest[1])


def not_checked(text: str) -> str | None:
    """What the figure is, if the checker has no method for it."""
    return next((what for words, what in _NOT_CHECKED.items() if says(words, text)), None)


def _own_words(parts: Parts, at: int) -> str:
    """The words before a figure, back to the last figure that could have claimed them."""
    for other in sorted((each.at for each in parts.figures if each.at < at), reverse=True):
        # "The difference between 30% and 45% was 15%" names the last of the three.
        if not says(r"\b(?:between|and|vs\.?|versus|from|to) *$|\($", parts.text[:other]):
            return parts.text[other:at]
    return parts.text[:at]


def says(pattern: str, text: str) -> bool:
    return bool(re.search(pattern, text, re.IGNORECASE))
