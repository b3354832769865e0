"""Units of wind and waves, as headers spell them."""

import re

from mcmcs._tabular import fold

M_PER_S = {
    "m/s": 1.0,
    "km/h": 1 / 3.6,
    "mph": 0.44704,
    "knots": 1852 / 3600,
    "ft/s": 0.3048,
    "cm/s": 0.01,
    "0.1 m/s": 0.1,
}
METRES = {"m": 1.0, "cm": 0.01, "ft": 0.3048}

_PER = r"(?: ?/ ?|[ _]per[ _])"
_SECOND = rf"(?:{_PER}s(?:ec(?:ond)?)?|[ .*·_]?s(?:\^|\*\*)?[-−]1|[_p]?s)"
_HOUR = rf"(?:{_PER}h(?:r|our)?|[ .*·_]?h(?:\^|\*\*)?[-−]1|[_p]?h)"
_SPEED_SPELLINGS = {
    "m/s": rf"(?:m|met(?:er|re)s?){_SECOND}",
    "km/h": rf"(?:km|kilomet(?:er|re)s?){_HOUR}|kph",
    "mph": rf"(?:mi|miles?){_HOUR}|mp/?h",
    "knots": r"knots?|knoten|noeuds|kn?ts?|kn|sknt",
    "ft/s": rf"(?:ft|feet){_SECOND}|fps",
    "cm/s": rf"cm{_SECOND}",
}
_LENGTH_SPELLINGS = {"m": r"m|met(?:er|re)s?", "cm": r"cm|centimet(?:er|re)s?", "ft": r"ft|feet"}


def _whole_words(spellings: dict[str, str], before: str) -> dict[str, re.Pattern[str]]:
    return {
        unit: re.compile(rf"(?<!{before})(?:{spelling})(?![a-z])")
        for unit, spelling in spellings.items()
    }


# Not after a digit: Spd80mS is the south anemometer at 80 m.
_SPEEDS = _whole_words(_SPEED_SPELLINGS, before=r"[a-z\d]")
_LENGTHS = _whole_words(_LENGTH_SPELLINGS, before=r"[a-z\d]")


def speed_units(text: str) -> set[str]:
    return {unit for unit, pattern in _SPEEDS.items() if pattern.search(_spaced(text))}


def length_units(text: str) -> set[str]:
    return {unit for unit, pattern in _LENGTHS.items() if pattern.search(without_speed_units(text))}


def without_speed_units(text: str) -> str:
    text = _spaced(text)
    for pattern in _SPEEDS.values():
        text = pattern.sub(" ", text)
    return text


def _spaced(text: str) -> str:
    """In lower case, with the words of `MeanWindSpeedKPH` or `windspeedmph` set apart."""
    text = fold(re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text))
    return re.sub(
        r"(speed|spd|height|wind)(?=(k[mnpt]|mp|ms|c?m|ft)[a-z]{0,3}(?![a-z]))", r"\1 ", text
    )
