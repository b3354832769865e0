"""The keys that a scenario gives, found from the schema and not from a list."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from mcmcs._scenario.section import Section


class Given(NamedTuple):
    key: str
    """Such as `components.gearbox.part_cost`."""
    pattern: str
    """The key with `*` for the user's names: `components.*.part_cost`."""
    value: object
    owner: str
    """The class that declares it: `Component`."""
    is_default: bool
    """A stored scenario spells out every default, so a default never counts as the user's."""

    @property
    def name(self) -> str:
        return self.pattern.rpartition(".")[2]

    @property
    def field(self) -> str:
        return f"{self.owner}.{self.name}"

    def numbers(self) -> list[float]:
        """The value, or its values by season, month or year."""
        return list(_numbers_in(self.value))


def differs_from_default(section: Section, name: str) -> bool:
    return bool(getattr(section, name) != _declared(type(section))[name][1])


def fields_of(section: Section, key: str = "", pattern: str = "") -> Iterator[Given]:
    """The section's own keys. `key` and `pattern` are its own, with a dot at the end."""
    for name, (owner, default) in _declared(type(section)).items():
        value = getattr(section, name)
        yield Given(key + name, pattern + name, value, owner, value is default or value == default)


def sections_in(given: Given) -> Iterator[tuple[Section, str, str]]:
    """The sections directly under a key, each as the arguments of `fields_of`."""
    value = given.value
    if isinstance(value, Section):
        yield value, f"{given.key}.", f"{given.pattern}."
    elif isinstance(value, dict | list | tuple):
        for label, item in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(item, Section):
                yield item, f"{given.key}.{label}.", f"{given.pattern}.*."


def given_keys(section: Section, key: str = "", pattern: str = "") -> Iterator[Given]:
    """Every key that differs from its default, each section before the keys inside it."""
    for name, (owner, default) in _declared(type(section)).items():
        value = getattr(section, name)
        if value is not default and value != default:
            yield (given := Given(key + name, pattern + name, value, owner, is_default=False))
            for inner in sections_in(given):
                yield from given_keys(*inner)


def _numbers_in(value: object) -> Iterator[float]:
    if isinstance(value, int | float):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _numbers_in(item)


@cache
def _declared(model: type[Section]) -> dict[str, tuple[str, object]]:
    """The class that first declares each field, and the field's default here."""
    bases = [base for base in reversed(model.__mro__) if issubclass(base, Section)]
    return {
        name: (next(base.__name__ for base in bases if name in base.model_fields), field.default)
        for name, field in model.model_fields.items()
    }
