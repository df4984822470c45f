"""No rule of thumb finds the right option much more often than chance does."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise
from random import Random

from primer import exercises
from primer.exercises import Choice, Option
from tests.exercises.test_bank import KEYS, drawn

SEEDS = range(80)
HEDGES = {
    "few": {"but", "could", "may", "possible"},
    "many": {
        *("but", "could", "may", "might", "possible", "can", "seldom", "often", "likely"),
        *("probably", "about", "though", "still", "nearly", "readily", "chance", "either"),
    },
}
ABSOLUTES = {
    *("all", "always", "never", "must", "cannot", "only", "proves", "certain", "no", "none"),
    *("every", "same", "shows", "clearly", "neither", "nothing", "truly"),
}


@cache
def words(text):
    return re.findall(r"[a-z']+|#", re.sub(r"\d[\d,.]*", "#", text.lower()))


@cache
def vocabulary(text):
    return frozenset(words(text))


def likeness(one, other):
    one, other = vocabulary(one), vocabulary(other)
    return len(one & other) / len(one | other)


def at_rank(scores, rank):
    """The options that tie for that rank."""
    wanted = sorted(scores)[rank] if -len(scores) <= rank < len(scores) else None
    return [at for at, score in enumerate(scores) if score == wanted]


def picks(texts, last, usual):
    """Each rule's name, and the options among which it would choose."""
    places = range(len(texts))
    lengths = {"letters": [len(t) for t in texts], "words": [len(t.split()) for t in texts]}
    for rank in (0, 1, 2, 3, -1, -2, -3, -4):
        yield f"position {rank}", at_rank(places, rank)
        for name, scores in lengths.items():
            yield f"rank {rank} in {name}", at_rank(scores, rank)
    for name, marks in {**HEDGES, "absolute": ABSOLUTES}.items():
        counts = [len(marks & vocabulary(text)) for text in texts]
        having = [at for at in places if counts[at]]
        lacking = [at for at in places if not counts[at]]
        yield f"has {name}", having
        yield f"lacks {name}", lacking
        yield f"alone has {name}", having if len(having) == 1 else []
        yield f"alone lacks {name}", lacking if len(lacking) == 1 else []
        yield f"most {name}", at_rank(counts, -1)
    alike = [round(sum(likeness(text, other) for other in texts), 9) for text in texts]
    yield "most like the others", at_rank(alike, -1)
    yield "least like the others", at_rank(alike, 0)
    yield "last right wording", [at for at in places if words(texts[at]) == words(last)]
    yield "not the last right wording", [at for at in places if words(texts[at]) != words(last)]
    yield "nearest to the last right wording", at_rank([likeness(t, last) for t in texts], -1)
    yield (
        "the first draw's right wording",
        [at for at in places if words(texts[at]) == words(usual)],
    )


def gains(banks):
    """For each rule, its points over chance: on all questions, and where it has anything to say."""
    gain, applied, asked = Counter(), Counter(), 0
    for questions in banks:
        for last, question in pairwise(questions):
            texts = [option.text for option in question.options]
            right, asked = question.options.index(question.right), asked + 1
            for rule, picked in picks(texts, last.right.text, questions[0].right.text):
                if 0 < len(picked) < len(texts):
                    applied[rule] += 1
                    gain[rule] += (right in picked) / len(picked) - 1 / len(texts)
    return {rule: (100 * gain[rule] / asked, 100 * gain[rule] / applied[rule]) for rule in applied}


@cache
def bank():
    return {
        key: [*drawn(key), *(exercises.draw(key, seed=seed) for seed in SEEDS[len(drawn(key)) :])]
        for key in KEYS
        if isinstance(drawn(key)[0], Choice)
    }


def test_no_rule_of_thumb_beats_chance_across_the_bank():
    found = gains(bank().values())
    assert len(bank()) >= 30 and len(found) >= 40
    assert {rule: points for rule, (points, _) in found.items() if points > 5} == {}
    assert {rule: points for rule, (_, points) in found.items() if points > 10} == {}


def test_the_rules_do_catch_a_question_that_gives_itself_away():
    def leaky(random: Random):
        right = Option(f"It rose by {random.randint(1, 9)}, but that could be chance.")
        return Choice(prompt="?", right=right, wrong=[Option(t) for t in ("Up.", "Down.", "Same.")])

    found = gains([[exercises.draw(leaky, seed=seed) for seed in range(20)]])
    for rule in ("rank -1 in letters", "alone has few", "last right wording"):
        assert found[rule] == (75, 75)


def test_no_one_wording_is_usually_right():
    for key, questions in bank().items():
        wordings = Counter(" ".join(words(question.right.text)) for question in questions)
        # Where options differ only in their numbers, there is no wording to remember.
        alike = len({" ".join(words(each.text)) for each in questions[0].options}) == 1
        assert alike or max(wordings.values()) < 0.6 * len(SEEDS), key
