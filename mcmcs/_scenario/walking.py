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

    @property
    def name(self) -> str:
        return self.pattern.rpartition(".")[2]

    def numbers(self) -> list[float]:
        """The value, or its values by season or month."""
        value = self.value
        values = value.values() if isinstance(value, dict) else value
        found = values if isinstance(value, dict | list | tuple) else [value]
        return [each for each in found if isinstance(each, int | float)]  # type: ignore[attr-defined]


def differs_from_default(section: Section, name: str) -> bool:
    """A stored scenario spells out every default, so a default never counts as given."""
    return bool(getattr(section, name) != _defaults(type(section))[name])


def given_keys(section: Section, key: str = "", pattern: str = "") -> Iterator[Given]:
    """Every key that differs from its default, each section before the keys inside it."""
    for name, default in _defaults(type(section)).items():
        value = getattr(section, name)
        if value is default or value == default:
            continue
        yield (given := Given(key + name, pattern + name, value))
        if isinstance(value, Section):
            yield from given_keys(value, f"{given.key}.", f"{given.pattern}.")
        elif isinstance(value, dict | list):
            for label, item in value.items() if isinstance(value, dict) else enumerate(value):
                if isinstance(item, Section):
                    yield from given_keys(item, f"{given.key}.{label}.", f"{given.pattern}.*.")


@cache
def _defaults(model: type[Section]) -> dict[str, object]:
    return {name: field.default for name, field in model.model_fields.items()}
