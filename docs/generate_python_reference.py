"""Write python.md from the signatures and docstrings of the public names.

Run `python docs/generate_python_reference.py` after changing one.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import griffe

PAGE = Path(__file__).parent / "python.md"

_OPENING = """\
# Python reference

<!-- generate_python_reference.py writes this page from the docstrings. -->

These names are the whole public interface, and each is used as `mcmcs.NAME`. Modules that begin
with an underscore may change without notice. The [notebook](tour.ipynb) shows them at work.
"""
_DESCRIBED_ELSEWHERE = {"Scenario": "Its attributes are the [keys of a scenario](scenario.md)."}
_LINE_LENGTH = 100

Public = griffe.Function | griffe.Class


def public_objects() -> dict[str, Public]:
    """Read from the source, so that annotations are shown as they were written."""
    root = Path(__file__).parents[1]
    package = griffe.load("mcmcs", search_paths=[root], docstring_parser="google")
    names = sorted(package["_HOMES"].value.keys, key=str.lower)
    return {name: _resolved(package, name) for name in (each.strip("'") for each in names)}


def page_text() -> str:
    objects = public_objects()
    functions = {name: each for name, each in objects.items() if each.is_function}
    classes = {name: each for name, each in objects.items() if each.is_class}
    blocks = [_OPENING.rstrip(), _index(functions | classes), "## Functions"]
    for name, function in functions.items():
        if name == function.name:
            blocks += [f"### {name}", *_function(function, f"mcmcs.{name}")]
            others = [each for each in functions if each != name and objects[each] is function]
            blocks += [f"`mcmcs.{other}` is the same function." for other in others]
    blocks.append("## Classes")
    for name, each in classes.items():
        blocks += [f"### class {name}", *_class(each)]
    return "\n\n".join(blocks) + "\n"


def _resolved(package: griffe.Module, name: str) -> Public:
    found = package[name].final_target
    # A second spelling is an assignment, such as `optimize = optimise`.
    return _resolved(package, str(found.value)) if found.is_attribute else found


def _index(objects: dict[str, Public]) -> str:
    rows = [
        (_link(each), re.split(r"(?<=[.?])\s", each.docstring.value)[0])
        for name, each in objects.items()
        if name == each.name
    ]
    return _table(("Name", "Summary"), rows)


def _link(each: Public) -> str:
    return f"[`{each.name}`](#{'class-' * each.is_class}{each.name.lower()})"


def _function(function: griffe.Function, title: str) -> Iterator[str]:
    yield f"```text\n{_signature(function, title)}\n```"
    yield from _prose(function)


def _signature(function: griffe.Function, title: str) -> str:
    words: list[str] = []
    for each in function.parameters:
        if each.name == "self":
            continue
        stars = {"variadic positional": "*", "variadic keyword": "**"}.get(each.kind.value, "")
        if each.kind.value == "keyword-only" and not any(w.startswith("*") for w in words):
            words.append("*")
        default = f" = {_default(each)}" if each.default and not stars else ""
        words.append(f"{stars}{each.name}: {each.annotation}{default}")
    line = f"{title}({', '.join(words)}) -> {function.returns}"
    if len(line) <= _LINE_LENGTH:
        return line
    return "\n".join([f"{title}(", *(f"    {word}," for word in words), f") -> {function.returns}"])


def _default(parameter: griffe.Parameter) -> str:
    """A constant's value says more than its private name."""
    default = parameter.default
    if isinstance(default, griffe.ExprName) and default.name.isupper():
        return str(parameter.function.modules_collection[default.canonical_path].value)
    return str(default)


def _class(described: griffe.Class) -> Iterator[str]:
    yield from _prose(described)
    if described.name in _DESCRIBED_ELSEWHERE:
        yield _DESCRIBED_ELSEWHERE[described.name]
        return
    for base in described.bases:
        if str(base) == "BaseResult":
            yield "It also has all that a [`BaseResult`](#class-baseresult) has."
        elif described.name.endswith(("Error", "Warning")):
            yield f"It is a `{base}`."
    inherited = {name for base in described.mro() for name in base.all_members}
    members = [each for name, each in described.members.items() if not name.startswith("_")]
    members = [each for each in members if each.name not in inherited or each.docstring]
    listed = {
        each.name: each.description
        for section in described.docstring.parsed
        if section.kind.value == "attributes"
        for each in section.value
    }
    rows = [
        (f"`{each.name}`", _code(each.annotation), _meaning(each, listed))
        for each in described.attributes.values()
        if each in members or each.name in listed
    ]
    if rows:
        yield _table(("Attribute", "Type", "Meaning"), rows)
    for each in members:
        if each.is_function and each.docstring:
            yield from _function(each, f"{described.name}.{each.name}")


def _code(annotation: object) -> str:
    return f"`{annotation}`" if annotation else ""


def _meaning(attribute: griffe.Attribute, listed: dict[str, str]) -> str:
    return listed.get(attribute.name) or (attribute.docstring.value if attribute.docstring else "")


def _prose(described: Public) -> Iterator[str]:
    for section in described.docstring.parsed:
        match section.kind.value:
            case "text":
                yield re.sub(r"\bdocs/([\w-]+\.md)", r"[\1](\1)", section.value)
            case "parameters":
                rows = [(f"`{each.name}`", each.description) for each in section.value]
                yield _table(("Argument", "Meaning"), rows)
            case "raises":
                for each in section.value:
                    yield f"**Raises `{each.annotation}`.** {each.description}"
            case "returns":
                yield "**Returns.** " + " ".join(each.description for each in section.value)
            case "attributes":
                pass  # they share a table with the attributes that have docstrings of their own
            case other:
                raise ValueError(f"{described.path}: a docstring section of {other} has no layout")


def _table(headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    def line(cells: tuple[str, ...]) -> str:
        return "| " + " | ".join(" ".join(c.split()).replace("|", r"\|") for c in cells) + " |"

    return "\n".join([line(headings), "|---" * len(headings) + "|", *map(line, rows)])


if __name__ == "__main__":
    PAGE.write_text(page_text(), encoding="utf-8")
