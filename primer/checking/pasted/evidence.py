"""A reading must rest on evidence: no list of misleading words is ever complete, so list the safe.

A word that is not listed here costs a question at worst.
"""

import re

from primer.checking.pasted.draft import Draft
from primer.checking.pasted.figure_words import says
from primer.checking.pasted.parts import CI, PEOPLE, Parts
from primer.checking.pasted.tokens import EVENT_WORDS, N
from primer.formatting import listed

_PLAIN = (
    rf"{EVENT_WORDS}|an?|the|it|this|there|of|in|among|amongst|out|for|from|to|at|on|with"
    r"|and|or|between|during|per|is|are|was|were|had|has|have|based|giv(?:es|ing)|gave|total|live"
    r"|occurred|recorded|reported|observed|expected|died|new|years?|aged?|crude|unadjusted|exact"
    r"|rates?|ratio|odds|relative|risk|hazard|difference|percentage|points?|proportion|prevalence"
    r"|incidence|mortality|estimate|sample|size|value|level|confidence|lower|upper"
    r"|limits?|margin|error|design|effect|deff|df|alpha|vs|versus|compared|[npoe]|[lu]c?l|moe"
    r"|(?-i:a?OR|a?RR|IRR|a?HR|a?PR|RD|S[MI]R|A?APC)"
)
# Safe only where the reading has taken them into account.
_OF_MEASURE = {
    **dict.fromkeys(
        ("direct_rate", "indirect_ratio", "rate_ratio", "proportion_ratio", "odds_ratio"),
        r"(?:age-)?(?:adjusted|standardi[sz]ed)",
    ),
    "trend": r"annual(?:ly)?|change|average|increased?|decreased?|declined?|rose|fell|by",
}
_TOPICS = (
    r"infant|neonatal|fetal|maternal|child|adult|(?:fe)?males?|preterm|low|(?:birth)?weight|cancer"
    r"|lung|breast|heart|disease|stroke|diabetes|asthma|obes(?:e|ity)|smok(?:ed|ers|ing)|drug"
    r"|opioid|homicides?|defects?|(?:un)?exposed|(?:un)?vaccinated|uninsured|positive|county"
    r"|vaccination|immunization|screening|drinking|use|hypertension|depression|poverty|insurance"
)
_NAME = r"[A-Z][a-z]+(?: [A-Z][a-z]+)*"
_PLACE = (
    rf"\b(?:[Ii]n|[Ff]or) {_NAME}|\b[A-Z][a-z]+ (?:County|Parish|City)\b"
    rf"|^{_NAME}(?=(?:\W*{N}){{5}}\W*$)"
)
_WORD = r"[^\W\d_]+(?:[-'][^\W\d_]+)*"
_HEDGE = r"(?: *\b(?:about|around|approximately|roughly|nearly|almost|only|just|an?|estimated))*"
_LEVEL_NOUNS = (
    r"rates?|ratio|risk|\w*prevalence|incidence|mortality|percentage|proportion|share|coverage"
    r"|survival|positivity|sensitivity|specificity|estimate|it|this"
)
_SUBJECT = rf"\b(?:{_LEVEL_NOUNS}|{_TOPICS}|{EVENT_WORDS})\b"
# What stands just before a rate or a percentage, and never before a change in one.
_LEADS = (
    rf"(?:^|[^\w\s$£€]|{N}|\b(?:{PEOPLE}|(?<=, )at|to|and|or|but|with|that|from|in|for|had|has"
    r"|found|affect\w+|reported by|there (?:was|were|are)|crude|\w*weighted|\w*adjusted"
    rf"|soit)|(?-i:\b[A-Z]\w+(?<!ed))){_HEDGE} *$"
)
_LINK = rf"\b(?:is|was|were|are|of|reached|(?:(?:is|was) )?\w+ at){_HEDGE} *$"
_LABEL = rf"^(?:{_WORD} ){{0,2}}{_WORD}[ ,:=|(]*$"
_PREPOSITION = r" (?:in|for|among|of|at|during|from) "
# With no unit either, only a rate of events is a rate: a heart rate is not.
_NAMES_A_RATE = (
    rf"(?:(?:^|[^\w ] *|\b(?:the|crude|\w*adjusted|{EVENT_WORDS}|cancer) )rate"
    rf"|(?<!relative )incidence|mortality(?: rate)?|incidence rate)(?:{_PREPOSITION}[^,;()]+?)?"
    rf"(?: *\(?per {N}(?: {PEOPLE})?\)?)?(?: was| is| of)?[ :=,(|]*$"
)
_BARE = rf"{EVENT_WORDS}|{PEOPLE}|of|to|and|between|n|lower|upper|[lu]c?l|alpha|(?:age-)?adjusted"
_COMPARES = (
    r"\b(?:more|fewer|less|extra|additional|excess|attributable|above|below|than|times|higher"
    r"|lower(?! (?:limit|bound|CL|CI|conf))|(?:up|down)(?! from)|short|beyond|relative"
    r"|minus|net|cuts?|gains?|growth|gap|change|drop|rise|declin\w+|(?:in|de)creas\w+|reduc\w+"
    r"|improve\w+|disparity)\b"
)
# These measures are named by words that one group's figure may have too.
_PROOF = {
    "trend": r"APC|change|trend|creas|declin|\b(?:ris[ei]|rose|gr[eo]w|f[ae]ll|drop|up\b|down)",
    "odds_ratio": r"ratio|(?-i:OR)|times|fold|twice|/|\bv(?:s|ersus)\b",
}


def question_the_measure(parts: Parts, draft: Draft) -> None:
    """A figure is one group's rate or percentage only if its counts or its own words say so."""
    at, measure = draft.figure_at, draft.entries["measure"]
    if at is None or draft.questions or draft.confirmed or "value" not in draft.entries:
        return
    if measure in ("rate", "proportion", "direct_rate"):
        sure = _is_a_level(parts.text, at) and not draft.signed
    else:
        # A comparison of rates has no unit of its own, such as grams or a score's points.
        unit = re.match(rf" *{_WORD}", parts.text[at + 1 :])
        sure = says(_PROOF.get(measure, ""), parts.text)
        sure &= not (unit and _words_but(rf"{_PLAIN}|times|fold|more|fewer", unit[0]))
        if measure.endswith("difference"):
            scaled = parts.percent or parts.pers
            sure &= bool(scaled or not _words_but(rf"{_PLAIN}|{_TOPICS}|rose|fell|by", parts.text))
            # So much a year is a slope.
            sure &= not says(r"\b(?:per|a|each) year|annual|yearly", parts.text)
    if not sure:
        draft.ask(
            f"The words do not make plain what {draft.entries['value']} is. Which measure is it: "
            "one group's rate or percentage, a comparison, or a trend?",
            "measure",
        )


def _is_a_level(text: str, at: int) -> bool:
    # A unit may come after the limits, and a figure's own words end with its clause.
    before, rest = text[:at], re.sub(r"\([^()]*\)", "", text[at + 1 :])
    clause, after = re.split(r"[,;(]", before)[-1], re.split(r"[,;.)]", rest)[0]
    if not says(rf"^ *%|^(?: +{_WORD}){{0,4}} *(?:\b(?:per|pour|por|pro|je)|/) *{N}", rest):
        if says(_NAMES_A_RATE, re.sub(rf" *\({N} *% *{CI}\)", "", before)):
            return not re.match(r" *[a-z]", text[at + 1 :])
        return not _words_but(_BARE, re.sub(_PLACE, " ", text)) and not says("[$£€]", text)
    if says(r"^ *% *of ", rest) and says(_LEADS, before):
        return True
    if says(r"\ban? $", before) and says(r"^ *% *[a-z]", rest):
        # In "a 9% jump" the figure is the size of what follows it.
        return says(rf"^ *% *(?:{_WORD} )?(?:{_LEVEL_NOUNS})\b(?! {_COMPARES})", rest)
    label = before if says(_LABEL, before) else ""
    # What has risen to a figure, or from it, is a level.
    own = re.sub(rf"{_WORD} (?:to|from)\b", "", label or clause)
    if says(_COMPARES, f"{own} {re.split(_PREPOSITION, after)[0]}"):
        return False
    if says(rf"{_SUBJECT} *$", clause):
        # "Flu vaccination 44%" is a label, but "outreach boosted vaccination 44%" has a verb.
        known = f"{_PLAIN}|{_TOPICS}|{PEOPLE}|{_LEVEL_NOUNS}|.*(?:adjusted|standardi[sz]ed)"
        return not _words_but(known, clause.strip().partition(" ")[2])
    if says(_LEADS, before):
        return True
    # In "the growth in cases was 12%" the subject is the growth.
    subject = re.sub(_LINK, "", re.sub(r"^ *(?:In|For|Among) ", "", clause))
    return says(_LINK, before) and says(
        rf"(?:^|{_SUBJECT}) *$", re.split(f"{_PREPOSITION}| per ", subject)[0]
    )


def loose_ends(parts: Parts, draft: Draft) -> str:
    """The question to ask if the result does not fit, or nothing if all is accounted for."""
    left = [each.typed for each in draft.unused] + _strange_words(parts, draft)
    shown = listed([f"“{each}”" for each in dict.fromkeys(left)][:6]) if left else ""
    doubt = f"the reading takes no account of {shown}" if left else _loose_tie(parts, draft)
    return doubt and (
        f"Read this way, the numbers do not clearly fit, but {doubt}. Is the reading right? If "
        "so, confirm the measure."
    )


def _loose_tie(parts: Parts, draft: Draft) -> str:
    """Limits that are not called so, and counts that nothing confirms, must be by the figure."""
    at, entries = draft.figure_at, draft.entries
    if at is None or "value" not in entries:
        return ""
    if parts.intervals and not parts.names_limits:
        between = re.sub(
            rf"per {N}(?: live)?(?: {PEOPLE})?", "", parts.text[at : parts.intervals[0].at]
        )
        low, value, high = (float(entries[name]) for name in ("low", "value", "high"))
        if _words_but(EVENT_WORDS, between) or not (low <= value <= high or draft.confirmed):
            return f"{entries['low']} to {entries['high']} may not be the figure's limits"
    if draft.confirmed or not {"events", "population"} & set(entries):
        return ""
    places = [at, *parts.counts_at]
    apart = says(r"\. |\band\b", parts.text[min(places) : max(places)])
    nouns = (re.findall(rf"(?<!{N} )\b{each}", parts.text, re.I) for each in (EVENT_WORDS, PEOPLE))
    loose = apart or any(nouns) or bool(parts.years) or "events2" in entries
    return "the counts may not be those behind the figure" * loose


def _strange_words(parts: Parts, draft: Draft) -> list[str]:
    """The words that could change what the numbers mean."""
    # An adjusted p-value is not that of the limits.
    text = re.sub(r"adjusted (?=[pP]\b)", "adjusted-", parts.text)
    if draft.confirmed:
        # Whatever was counted, these counts give the figure.
        counts = "".join(parts.text[at] for at in parts.counts_at)
        counted = rf"(?: +(?!(?:in|after|with|by|using|from)\b){_WORD}){{1,4}}"
        text = re.sub(rf"(?<=[{counts}#]){counted}", " ", text)
    safe = [_PLAIN, _OF_MEASURE.get(draft.entries["measure"], _PLAIN)]
    if _lone_count(draft):
        # With no denominator to confirm it, the count may be that of some other group.
        return _words_but("|".join(safe), re.sub(rf"(per {N})(?: live)? {PEOPLE}", r"\1", text))
    safe += [PEOPLE, _TOPICS, *["weighted|survey"] * ("events" not in draft.entries)]
    return _words_but("|".join(safe), re.sub(_PLACE, " ", text, count=1))


def _words_but(safe: str, text: str) -> list[str]:
    words = re.findall(_WORD, re.sub(CI, " ", text, flags=re.IGNORECASE))
    return [each for each in words if not re.fullmatch(safe, each, re.IGNORECASE)]


def _lone_count(draft: Draft) -> bool:
    has = draft.entries.keys()
    return {"events", "value"} <= has and not {"population", "expected"} & has
