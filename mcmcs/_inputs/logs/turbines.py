"""Which turbines there are, whatever each file calls them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from mcmcs._inputs.logs import preamble
from mcmcs._inputs.logs.sources import Source
from mcmcs._inputs.tables import Table, fold
from mcmcs._inputs.tables.names import Key, name_key


@dataclass
class Fleet:
    """Turbines, numbered in the order in which they were added."""

    sites: list[str] = field(default_factory=list)
    """Of each turbine."""
    names: list[str] = field(default_factory=list)
    _numbers: dict[tuple[str, Key], int] = field(default_factory=dict)
    _site_names: dict[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.names)

    @property
    def site_names(self) -> list[str]:
        return list(dict.fromkeys(self.sites))

    def add(self, site: str, name: str) -> int:
        site = self._site_names.setdefault(fold(site), site)
        number = self._numbers.setdefault((site, _turbine_key(name, site)), len(self))
        if number == len(self):
            self.sites.append(site)
            self.names.append(name)
        return number

    def at(self, site: str) -> list[int]:
        return [number for number, own in enumerate(self.sites) if own == site]

    def sites_matching(self, site: str) -> list[str]:
        """The sites that another file's site may mean. One without a name matches any."""
        same = [own for own in self.site_names if fold(own) == fold(site)]
        if site and same:
            return same
        return [own for own in self.site_names if not site or not own or mentions(site, own)]

    def find(self, sites: Iterable[str], name: str, stated_site: str) -> list[int]:
        keys = {(site, _turbine_key(name, own)) for site in sites for own in (site, stated_site)}
        return sorted(self._numbers[key] for key in keys & self._numbers.keys())


def site_of_file(source: Source, table: Table) -> str:
    """As the user gave it, or else as the file does. Turbine `Kelmarsh 1` is at `Kelmarsh`."""
    if site := source.site or preamble.stated_site(table):
        return site
    found = re.fullmatch(r"(\D{4,}?)[\s_-]+[A-Za-z]{0,3}\d+", preamble.stated_turbine(table))
    return found[1] if found and name_key(found[1]) else ""


def mentions(text: str, name: str) -> bool:
    """Whether a path or a longer name holds this name, whole."""
    parts, key = name_key(text), name_key(name)
    return bool(key) and any(parts[at : at + len(key)] == key for at in range(len(parts)))


def _turbine_key(name: str, site: str) -> Key:
    key, prefix = name_key(name), name_key(site)
    return (key[len(prefix) :] if key[: len(prefix)] == prefix else key) or (fold(name),)
