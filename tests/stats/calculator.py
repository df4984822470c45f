"""A learner's calculator: it reads printed working and does what each line says.

It shares no code with the package. Use ``assert_followable(result.working)``.
"""

import math
import re
from decimal import ROUND_HALF_UP, Decimal

from scipy import stats as scipy_stats

FUNCTIONS = {
    "sqrt": math.sqrt,
    "ln": math.log,
    "exp": math.exp,
    "chisquare": lambda chance, freedom: scipy_stats.chi2.ppf(chance, freedom),
    "Beta": lambda chance, a, b: scipy_stats.beta.ppf(chance, a, b),
}
SYMBOLS = {
    "χ²": "chisquare",
    " to the power ": "**",
    "√": "sqrt",
    "²": "**2",
    "³": "**3",
    "×": "*",
    "÷": "/",
    "−": "-",
    ";": ",",
}
OPERATOR = re.compile(r"[×÷+−√²³]|\b(?:ln|exp)\(")


def calculate(line):
    """The line's answer. It is None where a calculator shows an error: infinity, or ÷ 0."""
    if "infinity" in line:
        return None
    text = re.sub(r"√([\d.]+)", r"√(\1)", re.sub(r"(?<=\d),(?=\d{3})", "", line))
    for printed, python in SYMBOLS.items():
        text = text.replace(printed, python)
    assert set(re.findall(r"[A-Za-z]+", text)) - {"e"} <= set(FUNCTIONS), f"Cannot read: {line}"
    try:
        return eval(text, {"__builtins__": {}}, FUNCTIONS)
    except ZeroDivisionError:
        return None


def gives(found, printed):
    """Whether the calculator's display rounds to the printed answer, to five figures or more."""
    answer = Decimal(printed.replace(",", ""))
    if not answer:
        return abs(found) < 1e-12
    last = Decimal(1).scaleb(min(answer.as_tuple().exponent, answer.adjusted() - 4))
    return Decimal(f"{found:.15g}").quantize(last, ROUND_HALF_UP) == answer


def assert_followable(working):
    """Every printed line of arithmetic gives its printed answer. Returns how many there were."""
    lines = 0
    for step in working:
        if step.value is None or not (
            OPERATOR.search(step.numbers) or "(" in step.numbers or "power" in step.numbers
        ):
            continue
        printed = step.equation.rpartition(" = ")[2]
        for line in step.numbers.split(" = "):
            found = calculate(line)
            if found is None:
                assert "infinity" in printed or "infinity" in line, str(step)
            else:
                assert gives(found, printed), f"{step}, but a calculator gives {found}"
                lines += 1
    return lines


def assert_formulas_match(working):
    """A formula in words has the operators of its numbers, in the same order."""
    for step in working:
        formula, numbers = (OPERATOR.findall(each) for each in (step.formula, step.numbers))
        if len(formula) == len(numbers) and not re.search(r"sum of|χ|Beta", step.formula):
            assert formula == numbers, str(step)
