"""``primer check``: say which methods give a printed result."""

import argparse

from primer.checking import published_examples
from primer.checking.result_kinds import MEASURES
from primer.checking.single_result import check
from primer.errors import InputError
from primer.formatting import listed
from primer.parsing import read_number

_EXAMPLES = """examples:
  primer check --events 7 --population 722 --per 1000 --low 3.90 --high 19.99
  primer check --events 60 --low 46 --high 77
  primer check --events 29 --total 601 --low 3.3 --high 6.7
  primer check --events 18 --expected 6.0623 --low 1.76 --high 4.69
  primer check --events 14 --total 158 --events2 48 --total2 842 --ratio --low 0.88 --high 2.75"""

_NUMBERS = {
    "events": "the count; alone, it is checked as a count",
    "population": "the population, births or person-years of a rate",
    "total": "the total of a percentage",
    "expected": "the expected count, for a ratio of observed to expected",
    "events2": "the second group's count, for a comparison: first minus second",
    "population2": "the second group's population",
    "total2": "the second group's total",
    "per": "the multiplier (default 100000 for a rate, 100 for a percentage)",
}
_PRINTED = {
    "low": "the lower limit",
    "high": "the upper limit",
    "value": "the figure itself",
    "margin": "the margin, if it is printed as plus or minus",
    "p_value": "the p-value of a comparison",
}
_DENOMINATORS = {"population": "rate", "total": "proportion", "expected": "indirect_ratio"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog, parser.formatter_class = _EXAMPLES, argparse.RawDescriptionHelpFormatter
    numbers = parser.add_argument_group("the numbers behind the result")
    for name, text in _NUMBERS.items():
        numbers.add_argument(f"--{name}", metavar="N", help=text)
    numbers.add_argument("--ratio", action="store_true", help="compare first over second instead")
    numbers.add_argument(
        "--measure",
        choices=("rate", "proportion"),
        help="with proportion, --population is read as the total",
    )
    printed = parser.add_argument_group("what was printed, with all its digits")
    for name, text in _PRINTED.items():
        printed.add_argument(f"--{name.replace('_', '-')}", metavar="X", help=text)
    printed.add_argument("--confidence", metavar="C", help="the stated level (default 0.95)")
    parser.add_argument("--working", action="store_true", help="show the working too")
    parser.add_argument("--examples", action="store_true", help="list the published examples")
    parser.add_argument("--example", metavar="KEY", help="check one published example")


def run(args: argparse.Namespace) -> int:
    given = {name: getattr(args, name) for name in _NUMBERS if getattr(args, name) is not None}
    printed = {name: getattr(args, name) for name in _PRINTED if getattr(args, name) is not None}
    if args.examples or args.example is not None:
        if given or printed:
            raise InputError("Give either a published example or your own numbers, not both.")
        if args.examples:
            print(published_examples.catalog())
            return 0
        example = published_examples.example(args.example)
        print(*filter(None, [repr(example), example.remark]), sep="\n")
        working = example.result.working
    else:
        numbers = {name: _number(name, text) for name, text in given.items()}
        per = numbers.pop("per", None)
        measure, ordered = _measure(numbers, ratio=args.ratio, kind=args.measure)
        if not printed:
            raise InputError("There is nothing to check. Give --low and --high, or --value.")
        if MEASURES[measure].two_groups and args.ratio:
            # A ratio is the same at any multiplier.
            per = None
        elif per is not None and MEASURES[measure].per is None:
            raise InputError("--per needs --population or --total.")
        confidence = 0.95 if args.confidence is None else _number("confidence", args.confidence)
        found = check(measure, *ordered, **printed, per=per, confidence=confidence)
        print(found)
        working = found.working
        if args.working:
            print(f"\nThe method in the working is {found.best.label}.", end="")
    if args.working:
        print(f"\n{working}")
    return 0


def _number(name: str, text: str) -> float:
    try:
        return read_number(text.replace("_", ""))
    except InputError:
        raise InputError(f"--{name} must be a number, but it is {text[:40]!r}.") from None


def _measure(
    numbers: dict[str, float], *, ratio: bool, kind: str | None
) -> tuple[str, list[float]]:
    """The measure that the options describe, and its numbers in order."""
    if "events" not in numbers:
        raise InputError("--events is needed. See 'primer check --help' for examples.")
    denominators = [name for name in _DENOMINATORS if name in numbers]
    if len(denominators) > 1:
        raise InputError(f"Give only one of {listed(f'--{name}' for name in denominators)}.")
    names = ["events", *denominators]
    measure = _DENOMINATORS[denominators[0]] if denominators else "count"
    if kind and measure not in ("rate", "proportion"):
        raise InputError(f"--measure {kind} needs --population or --total.")
    measure = kind or measure
    if second := {name for name in numbers if name.endswith("2")}:
        if measure not in ("rate", "proportion") or second != {f"{name}2" for name in names}:
            raise InputError(
                "Two groups need --events and --events2, with --population and --population2 "
                "or with --total and --total2."
            )
        names += [f"{name}2" for name in names]
        measure += "_ratio" if ratio else "_difference"
    elif ratio and measure != "indirect_ratio":
        raise InputError("--ratio needs a second group: give --events2 and its denominator.")
    return measure, [numbers[name] for name in names]
