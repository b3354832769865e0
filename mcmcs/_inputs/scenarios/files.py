"""Find a scenario's file and those that it extends, and anchor the paths in each."""

import difflib
from collections.abc import Callable, Iterator
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import mcmcs_configs

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.yaml_text import read_yaml
from mcmcs._scenario.start_files import FILE_FORMS, names_file

_MOST_FILES = 100


class Layer(NamedTuple):
    """What one file says."""

    label: str
    data: dict[str, Any]


def bundled_scenarios() -> dict[str, Path]:
    folder = Path(mcmcs_configs.__file__).parent
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}


def library_pieces() -> dict[str, Path]:
    """Partial scenarios, for `extends`."""
    paths = (Path(mcmcs_configs.__file__).parent / "library").glob("*.yaml")
    return dict(sorted((f"library/{path.stem}", path) for path in paths))


def find_scenario(source: str | PathLike[str], folder: Path = Path()) -> Path:
    path, bundled = folder / Path(source).expanduser(), bundled_scenarios() | library_pieces()
    if str(source) in bundled and not path.is_file():
        return bundled[str(source)]
    if path.is_dir() and (path / "scenario.yaml").exists():
        return path / "scenario.yaml"
    if path.exists():
        return path
    close = difflib.get_close_matches(str(source), bundled, n=1)
    advice = f"did you mean {close[0]}?" if close else "`mcmcs scenarios` lists the bundled ones"
    raise InputError(f"{source}: no such file or bundled scenario; {advice}")


def read_scenario(path: Path) -> dict[str, Any]:
    data = read_yaml(path)
    if not isinstance(data, dict):
        problem = "is empty" if data is None else "is not a scenario"
        raise InputError(f"{path}: {problem}; `mcmcs new NAME FILE` writes one to edit")
    if path in library_pieces().values():
        del data["description"]  # it is of the piece, not of the farm that extends it
    else:
        data.setdefault("name", path.stem)
    anchor_paths(data, path.parent)
    return data


def layers_of(top: Layer, path: Path | None) -> list[Layer]:
    """All that it extends, in order, and then itself. A file counts where it first comes."""
    seen: set[Path] = set()

    def below(layer: Layer, chain: list[Path]) -> Iterator[Layer]:
        for name in _extended_names(layer):
            try:
                file = find_scenario(name, chain[-1].parent if chain else Path())
            except InputError as error:
                raise InputError(f"{layer.label}: extends: {error}") from None
            if any(map(file.samefile, chain)):
                loop = " → ".join(each.name for each in (*chain, file))
                raise InputError(
                    f"{layer.label}: extends: goes round in a circle, {loop}; remove one"
                )
            if len(seen) == _MOST_FILES:
                raise InputError(f"{top.label}: extends: is over the limit of {_MOST_FILES} files")
            if file.resolve() not in seen:
                seen.add(file.resolve())
                yield from below(Layer(str(file), read_scenario(file)), [*chain, file])
        yield layer

    return list(below(top, [path] if path else []))


def table_sections(data: dict[str, Any]) -> list[Any]:
    """The power curve, parts list and layout."""
    places = [(data.get("turbine"), "power_curve"), (data, "parts_list"), (data, "layout")]
    return [_in_full(*place) for place in places]


def start_files(data: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The keys of `start` that name a file."""
    sections = {key: _in_full(data.get("start"), key) for key in FILE_FORMS}
    return {key: section for key, section in sections.items() if names_file(section)}


def _in_full(parent: Any, key: str) -> Any:
    """A file's name alone is short for `{file: NAME}`, and is changed to that."""
    if not isinstance(parent, dict):
        return None
    if isinstance(parent.get(key), str | PathLike):
        parent[key] = {"file": parent[key]}
    return parent.get(key)


def change_paths(data: dict[str, Any], change: Callable[[Path], str]) -> None:
    """Each key that names a file, or a list of files."""

    def changed(name: Any) -> Any:
        return change(Path(name)) if isinstance(name, str | PathLike) else name

    for farm in data["farms"].values() if isinstance(data.get("farms"), dict) else ():
        if isinstance(farm, dict):
            change_paths(farm, change)
    sections = (data.get("weather"), *table_sections(data), *start_files(data).values())
    files = [(section, "file") for section in sections]
    for section, key in [(data, "rate_draws"), *files]:
        if isinstance(section, dict) and key in section:
            names = section[key]
            section[key] = list(map(changed, names)) if isinstance(names, list) else changed(names)


def anchor_paths(data: dict[str, Any], folder: Path) -> None:
    change_paths(data, lambda path: str((folder / path.expanduser()).resolve()))


def _extended_names(layer: Layer) -> list[str | PathLike[str]]:
    given = layer.data.get("extends", [])
    names = given if isinstance(given, list) else [given]
    if not all(name and isinstance(name, str | PathLike) for name in names):
        raise InputError(
            f"{layer.label}: extends: should be a file or a bundled name, or a list of them; "
            f"found {given!r}"
        )
    return names
