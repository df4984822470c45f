"""Line up the data's strata with a standard's: by their bounds, never by their order."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from primer.errors import InputError
from primer.formatting import listed
from primer.stats import inputs
from primer.stats.ages import AgeBand, age_band
from primer.stats.inputs import Floats
from primer.stats.notes import Note

_NAMES_SHOWN = 6


class SharedStrata(NamedTuple):
    """Strata common to both sides, each with the positions that add up to it."""

    labels: tuple[str, ...]
    data: tuple[list[int], ...]
    standard: tuple[list[int], ...]
    remarks: tuple[str, ...] = ()

    @property
    def notes(self) -> tuple[Note, ...]:
        return tuple(Note(text, np.asarray(True)) for text in self.remarks)


def summed(values: Floats, positions: Sequence[list[int]]) -> Floats:
    """Add up the last axis into strata. A missing cell makes only its own stratum missing."""
    order = [position for stratum in positions for position in stratum]
    if order != list(range(values.shape[-1])):
        values = values[..., order]
    if len(order) == len(positions):
        return values
    starts = np.cumsum([0, *map(len, positions[:-1])])
    return np.add.reduceat(values, starts, axis=-1)


def strata_labels(*given: object) -> list[Any] | None:
    """The labels on the last axis of any Series, DataFrames or dicts, which must agree.

    An index of numbers is never taken for ages: a filtered table's row numbers look the same.
    """
    axes = [list(getattr(each, "columns", each.index)) for each in given if inputs.is_pandas(each)]
    keys = [list(each) for each in given if isinstance(each, Mapping)]
    if any(one != other for one, other in pairwise(axes + keys)):
        raise InputError(
            "The events and the population have different labels, or the same ones in another "
            "order. Align them first, for example by taking them from one DataFrame."
        )
    return next(iter(keys + [axis for axis in axes if all(map(_is_label, axis))]), None)


def same_strata(given: Floats, broadcast: Floats) -> None:
    """Refuse one count spread over many strata, which would count it many times."""
    if given.shape[-1] != broadcast.shape[-1]:
        raise InputError(
            "The inputs must have the same number of values, but one has "
            f"{given.shape[-1]} and the other {broadcast.shape[-1]}."
        )


def strata_values(name: str, given: Any) -> Floats:
    """Amounts with strata on the last axis."""
    values = inputs.amounts(name, list(given.values()) if isinstance(given, Mapping) else given)
    if not values.ndim or not values.shape[-1]:
        raise InputError(f"{name} must have one value for each age group, but it is {given!r}.")
    return values


def area_labels(*given: object) -> Any:
    """The row labels of any DataFrames, whose rows are areas."""
    return inputs.row_labels(*(each for each in given if hasattr(each, "columns")))


def label_list(name: str, given: Any, count: int) -> list[Any]:
    """One label for each of ``count`` strata."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of labels, but it is {given!r}.")
    labels = list(given)
    if len(labels) != count:
        raise InputError(f"{name} has {len(labels)} labels, but the data have {count} groups.")
    return labels


def match(
    data: Sequence[Any] | None, standard: Sequence[Any] | None, sizes: tuple[int, int]
) -> SharedStrata:
    """Match by bounds or by name if the standard has labels, and otherwise in order."""
    if standard is None:
        return _in_order(data, sizes)
    if data is None:
        raise unlabeled()
    try:
        own, other = [age_band(each) for each in data], [age_band(each) for each in standard]
    except InputError:
        # Strata such as sex or race have no bounds, so only the same names will do.
        names = [[str(each).strip().casefold() for each in side] for side in (data, standard)]
        if sorted(names[0]) == sorted(names[1]) or not any(map(_is_age, [*data, *standard])):
            return _by_name(data, *names)
        raise
    return match_bands(own, other)


def unlabeled() -> InputError:
    return InputError(
        "This standard has its own age groups, which are matched by their bounds and never by "
        "position. Name the data's groups too, as in ages=['0-24', '25-64', '65+']."
    )


def match_bands(data: Sequence[AgeBand], standard: Sequence[AgeBand]) -> SharedStrata:
    """The finest bands that both sides add up to, over the ages that the data cover."""
    for side, bands in (("data", data), ("standard", standard)):
        check_bands(side, bands)
    if problems := misfits(data, standard):
        raise InputError(
            f"The age groups cannot be aligned with the standard's: {_few(problems, '; ')}. "
            "Regroup the ages, or give a standard with matching groups."
        )
    cuts = sorted(boundaries(data) & boundaries(standard))
    common = [AgeBand(int(start), end - 1) for start, end in pairwise(cuts)]
    own, other = (
        tuple([i for i, band in enumerate(side) if _within(band, each)] for each in common)
        for side in (data, standard)
    )
    remarks = []
    if merged := [str(each) for each, parts in zip(common, own, strict=True) if len(parts) > 1]:
        remarks.append(f"Age groups were added together to match the standard: {_few(merged)}.")
    if sum(map(len, other)) < len(standard):
        remarks.append(
            f"This covers ages {AgeBand(int(cuts[0]), cuts[-1] - 1)} only, so only that part of "
            "the standard is used. Compare it only with figures for the same ages."
        )
    return SharedStrata(tuple(map(str, common)), own, other, tuple(remarks))


def check_bands(side: str, bands: Sequence[AgeBand]) -> None:
    """Name every gap and overlap."""
    problems = []
    ordered = sorted(bands)
    reach = ordered[0]
    for band in ordered[1:]:
        if band == reach:
            problems.append(f"{band} appears more than once")
        elif band.first < reach.end:
            problems.append(f"{reach} overlaps {band}")
        elif band.first > reach.end:
            problems.append(f"there is a gap at {AgeBand(int(reach.end), band.first - 1)}")
        reach = max(reach, band, key=lambda each: each.last)
    if problems:
        found = _few(list(dict.fromkeys(problems)), "; ")
        raise InputError(f"Each age must be in exactly one group, but in the {side} {found}.")


def boundaries(bands: Iterable[AgeBand]) -> set[float]:
    return {age for band in bands for age in (band.first, band.end)}


def misfits(data: Sequence[AgeBand], standard: Sequence[AgeBand]) -> list[str]:
    """Why the bands do not nest, if they do not."""
    covered = AgeBand(min(band.first for band in data), max(band.last for band in data))
    whole = AgeBand(min(band.first for band in standard), max(band.last for band in standard))
    found = [f"{b} goes beyond the standard's {whole}" for b in data if not _within(b, whole)]
    for other in standard:
        meeting = [band for band in data if band.first < other.end and other.first < band.end]
        crossing = [b for b in meeting if not (_within(b, other) or _within(other, b))]
        found += [f"{band} cuts across the standard's {other}" for band in crossing]
        if meeting and not crossing and not _within(other, covered):
            found.append(f"the data cover only part of the standard's {other}")
    return found


def _within(inner: AgeBand, outer: AgeBand) -> bool:
    return outer.first <= inner.first and inner.last <= outer.last


def _is_label(label: object) -> bool:
    return isinstance(label, str | tuple) or type(label).__name__ == "Interval"


def _is_age(label: object) -> bool:
    try:
        age_band(label)
    except InputError:
        return False
    return True


def _in_order(labels: Sequence[Any] | None, sizes: tuple[int, int]) -> SharedStrata:
    own, other = sizes
    if own != other:
        raise InputError(f"The data have {own} groups, but the standard has {other}.")
    names = [f"group {i + 1}" for i in range(own)] if labels is None else map(str, labels)
    positions = tuple([i] for i in range(own))
    return SharedStrata(tuple(names), positions, positions)


def _by_name(labels: Sequence[Any], data: list[str], standard: list[str]) -> SharedStrata:
    if odd := sorted(n for n in {*data, *standard} if (data.count(n), standard.count(n)) != (1, 1)):
        raise InputError(
            "Groups that are not ages must each appear once in the data and once in the "
            f"standard, but these do not: {_few(odd)}."
        )
    order = [data.index(name) for name in standard]
    names = tuple(str(labels[i]) for i in order)
    return SharedStrata(names, tuple([i] for i in order), tuple([i] for i in range(len(standard))))


def _few(names: Sequence[str], joiner: str | None = None) -> str:
    shown = list(names[:_NAMES_SHOWN])
    if len(names) > _NAMES_SHOWN:
        shown.append(f"{len(names) - _NAMES_SHOWN} more")
    return joiner.join(shown) if joiner else listed(shown)
