"""Defaults that can be told from the same values given on purpose, which overrule settings."""


class _Text(str):
    __slots__ = ()


class _Number(float):
    __slots__ = ()


MEASURE, CONFIDENCE, CONFIDENCE_TEXT = _Text("rate"), _Number(0.95), _Text("0.95")


def is_unset(value: object) -> bool:
    return value is None or isinstance(value, _Text | _Number)
