"""The reading of a table and its analysis as TOML, to correct by hand and to use again."""

import os
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from itertools import groupby
from pathlib import Path
from typing import Any

from primer.errors import InputError
from primer.tables.describing.description import DOUBT, FOUND, USUAL, Entry
from primer.tables.notices import named, quoted
from primer.tables.options import Options, as_answers
from primer.tables.reading.table import at_home

VERSION = 1
FILE_OPTIONS = ("sheet", "encoding", "decimal", "heading_line")
_LARGEST = 2_000_000
_TEXT, _NUMBER = (str,), (int, float)
_KINDS: dict[str, tuple[type, ...]] = {
    **{each.name: _TEXT for each in fields(Options) if each.name != "answers"},
    **dict.fromkeys(("per", "confidence", "suppressed_under"), _NUMBER),
    **dict.fromkeys(("caution_under", "withhold_under", "private_under"), _NUMBER),
    **dict.fromkeys(("count_rows", "smooth"), (bool,)),
    "by": (str, list),
    "where": (dict,),
    "standard": (str, dict),
    "compare": (str, *_NUMBER),
}
_FILE_KINDS = dict.fromkeys((*FILE_OPTIONS, "name"), (str, int))
_INTRODUCTION = """\
# Settings of the small numbers primer. To use them: primer table FILE --settings THIS_FILE
# Under [reading], a line that starts with # is worked out afresh for each table.
# To fix it, take the # away and write one of its choices.
"""


@dataclass(frozen=True)
class Settings:
    """``file`` and ``population_file`` are the options of ``read``, and the second has a name."""

    analysis: Mapping[str, Any] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    file: Mapping[str, Any] = field(default_factory=dict)
    population_file: Mapping[str, Any] = field(default_factory=dict)
    path: Path | None = None

    def beside(self, name: object) -> Path:
        """A file that the settings name is looked for in their own folder."""
        return (self.path.parent if self.path else Path()) / at_home(str(name))


def read_settings(source: str | os.PathLike[str] | bytes) -> Settings:
    path = None
    if not isinstance(source, bytes):
        path = at_home(source)
        try:
            with path.open("rb") as file:
                source = file.read(_LARGEST + 1)
        except OSError as error:
            raise InputError(
                f"The settings {quoted(path, 200)} cannot be read: {error.strerror}."
            ) from None
    try:
        encoding = "utf-16" if source[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        found = tomllib.loads(source[:_LARGEST].decode(encoding))
    except (UnicodeError, tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"The settings are not valid TOML: {error}.") from None
    version = found.pop("version", None)
    if type(version) is not int or len(source) > _LARGEST:
        raise InputError(
            f'The file holds no settings of the primer, which begin "version = {VERSION}".'
        )
    if not 1 <= version <= VERSION:
        raise InputError(
            f"The settings are of version {version}, and this primer reads version {VERSION}. "
            "Update the primer."
        )
    _check(
        "the top", found, dict.fromkeys(("analysis", "reading", "file", "population_file"), (dict,))
    )
    analysis, file, second = (
        found.get(name, {}) for name in ("analysis", "file", "population_file")
    )
    _check("[analysis]", analysis, _KINDS)
    _check("[file]", file, {name: _FILE_KINDS[name] for name in FILE_OPTIONS})
    _check("[population_file]", second, _FILE_KINDS)
    return Settings(analysis, as_answers(dict(_flat(found.get("reading", {})))), file, second, path)


def _check(place: str, values: Mapping[str, Any], kinds: Mapping[str, tuple[type, ...]]) -> None:
    for name, value in values.items():
        if name not in kinds:
            raise InputError(
                f"The settings have {quoted(name)} at {place}, which takes {named(kinds, 30)}."
            )
        if type(value) not in kinds[name]:
            raise InputError(f"In the settings, {quoted(name)} cannot be {value!r}.")


def _flat(values: Mapping[str, Any], start: str = "") -> Iterable[tuple[str, Any]]:
    for key, value in values.items():
        yield from (
            _flat(value, f"{start}{key}.") if isinstance(value, dict) else [(start + key, value)]
        )


def settings_text(
    options: Options,
    entries: Iterable[Entry],
    file: Mapping[str, Any],
    population_file: Mapping[str, Any],
) -> str:
    """A guess that is in doubt is not saved as settled, so that it is asked about again."""
    import tomli_w

    analysis = (
        {
            name: value
            for name in _KINDS
            if (value := getattr(options, name)) not in (None, [], {}) and value is not False
        }
        if not hasattr(options.standard, "columns")
        else None
    )
    if analysis is None:
        raise InputError(
            "A standard that is a DataFrame cannot be saved in settings. Give it as a file."
        )
    if options.guideline is not None:
        analysis["guideline"] = _key_of(options)
    if options.standard_file:
        analysis["standard"] = str(options.standard_file.absolute())
    elif "standard" in analysis and not isinstance(options.standard, str):
        analysis["standard"] = {str(age): float(n) for age, n in analysis["standard"].items()}
    analysis |= {
        name: analysis[name].item() for name in analysis if hasattr(analysis[name], "item")
    }
    sections = {
        "version": VERSION,
        "analysis": analysis,
        "file": file,
        "population_file": population_file,
    }
    lines = [_INTRODUCTION, tomli_w.dumps({name: each for name, each in sections.items() if each})]
    entries = sorted(entries, key=lambda entry: entry.key.partition(".")[0])
    for topic, members in groupby(entries, lambda entry: entry.key.partition(".")[0]):
        lines.append(f"[reading.{topic}]")
        choices: tuple[str, ...] = ()
        for entry in members:
            if entry.choices != choices:
                choices = entry.choices
                lines.append(f"# Choices: {named(choices, 20)}")
            line = tomli_w.dumps({entry.key.partition(".")[2]: entry.value}).strip()
            # A unit that one file states says nothing of the next file's.
            afresh = entry.basis in (DOUBT, USUAL) or (
                "unit." in entry.key and entry.basis == FOUND
            )
            why = f"IN DOUBT. {entry.question} " * (entry.basis == DOUBT) + entry.evidence
            lines.append(f"{'# ' * afresh}{line}{'  # ' * bool(why)}{why}")
        lines.append("")
    return "\n".join(lines)


def _key_of(options: Options) -> str:
    from primer import guidelines

    assert options.rules is not None
    if (
        options.rules.key not in guidelines.KEYS
        or guidelines.get(options.rules.key) is not options.rules
    ):
        raise InputError(
            "A guideline from guidelines.define cannot be saved in settings. Give caution_under, "
            "withhold_under and private_under in its place."
        )
    return options.rules.key
