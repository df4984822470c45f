import operator
from random import Random

import pytest

from primer import InputError
from primer.exercises import Numeric, Slip
from primer.exercises.arithmetic import calculate

DEATHS = Numeric(prompt="?", answer=19.68, unit="deaths", slips=[Slip(196.8, "Per 1,000.")])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2400*8.2/1000", 19.68),
        ("2,400 × 8.2 ÷ 1,000", 19.68),
        ("=2 400 x 8,2 / 1000", 19.68),
        ("100 − 1.96√100", 80.4),
        ("SQRT(9 + 16)", 5),
        ("√[3² + 4²] =", 5),
        ("√16/4", 1),
        ("100(1 - 0.95^2)", 9.75),
        ("-2^2", -4),
        ("2**-1", 0.5),
        ("2^3^2", 512),
        ("8/4/2", 1),
        ("7 - -.5", 7.5),
        ("1e5/1e-1", 1e6),
    ],
)
def test_what_it_comes_to(text, value):
    assert calculate(text) == pytest.approx(value)


def test_random_trees_come_to_what_their_operators_give():
    random = Random(1)
    signs = {"+": operator.add, "−": operator.sub, "×": operator.mul}

    def tree(depth):
        if not depth:
            return (number := random.randint(1, 9_999) / 4), f"{number:,}"
        (a, left), (b, right), sign = tree(depth - 1), tree(depth - 1), random.choice(list(signs))
        return signs[sign](a, b), f"({left} {sign} {right})"

    for _ in range(200):
        value, text = tree(random.randint(1, 2))
        assert calculate(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("7/0", "divides by zero"),
        ("7/", "missing at the end"),
        ("(1+2", "brackets"),
        (")1+2(", "missing before"),
        ("(1+2)3", "sign such as"),
        ("6/2(1+2)", "two ways"),
        ("√(1-5)", "no square root"),
        ("9^9^9^9", "cannot be worked out"),
        ("(-8)^0.5", "cannot be worked out"),
        ("1e17*1e17", "too large"),
        ("1.2.3+1", "not a number"),
        ("30%-12%", "Leave % out"),
        ("len('ab')*2", "“len” is not a number"),
        ("(" * 40 + "1" + ")" * 40, "too many brackets"),
        ("1+" * 5_000 + "1", "too long"),
    ],
    ids=lambda text: text[:14],
)
def test_what_cannot_be_worked_out_is_named_and_is_no_attempt(text, cause):
    mark = DEATHS.mark(text)
    assert mark.outcome == "unreadable" and cause in mark.feedback
    assert DEATHS.comes_to(text) == ""


def test_any_jumble_gives_a_number_or_a_message():
    random = Random(2)
    pieces = [*"0123456789+-*/^()√.,e x%²=٣", "sqrt", "**", "999"]
    read = 0
    for _ in range(3_000):
        text = "".join(random.choices(pieces, k=random.randint(0, 7)))
        assert DEATHS.mark(text).feedback
        try:
            read += abs(calculate(text)) <= 1e18
        except InputError as error:
            assert str(error)
    assert read > 100


def test_arithmetic_is_marked_as_its_value_is():
    assert DEATHS.mark("2400*8.2/1000 deaths").right
    assert DEATHS.mark("2400*8.2/100").feedback == "Per 1,000."
    assert (DEATHS.comes_to("2400*8.2/1000"), DEATHS.comes_to("-19.7")) == ("19.68", "")
    assert Numeric(prompt="?", answer=15.493, unit="%").mark("22/142*100%").right


@pytest.mark.parametrize(
    ("response", "outcome", "said"),
    [
        ("300", "too coarse", "rounded too far"),
        ("303", "wrong", "a little too high"),
        ("-296", "wrong", "not the sign"),
        ("29.6", "wrong", "10 times too low"),
        ("400", "wrong", "That is too high"),
    ],
)
def test_a_near_miss_is_told_what_kind_it_is(response, outcome, said):
    mark = Numeric(prompt="?", answer=800 / 2.7, decimals=0, tolerance=1).mark(response)
    assert mark.outcome == outcome and said in mark.feedback
