"""How a response is read and judged, and how a question is drawn."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from primer import InputError, exercises, stats
from primer.exercises import Choice, Numeric, Option, Slip, slips


def outcome(response, answer, **options):
    return Numeric(prompt="How much?", answer=answer, **options).mark(response).outcome


@pytest.mark.parametrize(
    ("response", "answer", "options"),
    [
        ("1,250", 1250, {"decimals": 0}),
        ("1 250", 1250, {"decimals": 0}),
        ("1,250", 1.25, {"decimals": 2}),
        ("1,250.4", 1250.4, {}),
        ("12,5", 12.5, {"unit": "%"}),
        ("12.5 %", 12.5, {"unit": "%"}),
        ("12.5 percent", 12.5, {"unit": "% of births"}),
        ("12.5%", 12.5, {}),
        ("12.5%", 0.125, {"decimals": 3}),
        ("4.8%", 4.76, {"unit": "percentage points"}),
        ("4.8 points", 4.76, {"unit": "percentage points"}),
        ("−2,1", -2.102, {}),
        ("9.7 PER 1000", 9.695, {"unit": "per 1,000 births"}),
        ("9.69529", 9.695, {}),
        ("20", 19.976, {}),
        ("14", 14.4, {}),
        ("0", 0, {}),
        # The sources' own results, which were rounded on the way.
        ("19.99", 19.976, {"decimals": 2}),
        ("12.5", 12.578, {}),
        ("5.5", 5.617, {"also": [5.528]}),
    ],
)
def test_right(response, answer, options):
    assert outcome(response, answer, **options) == "right"


@pytest.mark.parametrize(
    ("response", "answer", "options"),
    [
        ("251", 250, {"decimals": 0}),
        ("3.4", 3, {"decimals": 0}),
        ("9.4", 9.695, {}),
        ("0.4", 0.3, {}),
        ("2.1", -2.1, {}),
        ("9.8", 9.7, {"tolerance": 0}),
        ("1e300", 9.7, {}),
        ("10", 10.4, {"slips": [Slip(10, "A slip.")]}),
        ("1,250", 1.25, {"slips": slips.wrong_multipliers(1.25, 100)}),
    ],
)
def test_wrong(response, answer, options):
    assert outcome(response, answer, **options) == "wrong"


@pytest.mark.parametrize(
    ("response", "answer", "decimals"), [("2", 1.55, 2), ("0", 0.3, 1), ("4", 3.6, 1)]
)
def test_a_coarse_answer_is_neither_accepted_nor_counted(response, answer, decimals):
    mark = Numeric(prompt="?", answer=answer, decimals=decimals).mark(response)
    assert (mark.outcome, mark.right, mark.counts) == ("too coarse", False, False)


@pytest.mark.parametrize("response", ["", " ", "seven", "nan", "inf", "1,2,3", "7/", "9.7%"])
def test_unreadable(response):
    assert outcome(response, 9.7, unit="per 1,000") == "unreadable"


@given(st.text(max_size=30) | st.text("0123456789.,%-e ", max_size=12))
def test_any_text_gets_a_mark(response):
    assert exercises.draw("04-wald-limit").mark(response).feedback


@given(st.floats(2, 1e6), st.floats(0.06, 10), st.sampled_from([-1, 1]), st.integers(1, 3))
def test_an_answer_far_off_is_never_right(answer, error, sign, decimals):
    assert outcome(repr(answer * (1 + sign * error)), answer, decimals=decimals) != "right"


def test_the_ready_made_slips():
    rate = stats.rate(7, 722, per=1_000)
    assert slips.forgot_multiplier(50, 1_000).value == 0.05
    assert [each.value for each in slips.wrong_multipliers(50, 1_000)] == [5, 500, 5_000]
    assert [slips.one_standard_error(256, 16, side).value for side in ("low", "high")] == [240, 272]
    assert round(slips.other_limit(rate, "high").value, 1) == 3.9
    assert round(slips.other_limit(rate, "low").value, 1) == 20.0
    assert slips.averaged_rates([20, 7, 3]).value == 10
    assert slips.inverted_ratio(4).value == 0.25
    assert Numeric(prompt="?", answer=0, slips=[slips.inverted_ratio(0)]).slips == ()


def test_numbers_are_drawn_again_until_they_can_be_marked():
    def square(random):
        side = random.choice([1, 2, 3])
        if side == 1:
            return None
        return Numeric(prompt="Area?", answer=side**2, slips=[Slip(2 * side, "You doubled it.")])

    assert {exercises.draw(square, seed=seed).answer for seed in range(20)} == {9}


def test_options_are_shuffled_by_the_seed():
    question = Choice(prompt="Which?", right=Option("a"), wrong=[Option("b"), Option("c")])
    drawn = [exercises.draw(question, seed=seed) for seed in range(30)]
    assert {each.options.index(each.right) for each in drawn} == {0, 1, 2}
    assert drawn[5] == exercises.draw(question, seed=5)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "04-exact-limits", "The nearest is '04-exact-limit'"),
        (lambda: 4, "a key, a function or a question"),
        (lambda: lambda random: None, "returns None every time"),
        (lambda: lambda random: 7, "must return a Numeric or a Choice"),
        (lambda: Numeric(prompt="?", answer=math.nan), "not a finite number"),
        (lambda: Numeric(prompt="?", answer=stats.count(7)), "such as a result's .value"),
        (lambda: Numeric(prompt="?", answer=5, slips=[Slip(5.01, "x")]), "cannot be told from"),
        (lambda: Numeric(prompt="?", answer=5, slips=[7]), "list of Slips"),
        (lambda: Numeric(prompt="?", answer=5, decimals=-1), "decimals must be"),
        (lambda: Numeric(prompt="?", answer=5, table=[["a", "b"], ["c"]]), "as many cells"),
        (lambda: Numeric(prompt=" ", answer=5), "the question's text"),
        (lambda: Choice(prompt="?", right="a", wrong=["b"]), "must be an Option"),
        (lambda: Choice(prompt="?", right=Option("a"), wrong=[Option("a")]), "read the same"),
    ],
)
def test_a_trainers_mistake_is_named(make, message):
    with pytest.raises(InputError, match=message):
        exercises.draw(make())
