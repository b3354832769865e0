"""The statements that one GPU warp would issue: `python -m bench.speed.lockstep [SCENARIO…]`.

It replays 32 lifetimes of the generated text in lockstep, for today's code and for a release. This
is a model of a GPU, not a measurement of one. It needs a C++ compiler.
"""

import argparse
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bench.speed.release import TODAY, Checkout, add_release_option, extracted

LANES, YEARS, KEY = 32, 4, 0x9E3779B97F4A7C15
_HERE = Path(__file__).resolve().parent
_FREE = re.compile(r"(\w+ )?v\d+ = (v\d+|[iu]\d+\(v\d+\)|[iuf]\d+\(-?[\d.]+\)|true|false);")
"""Copies, casts to integers and literals, which a compiler removes."""
_LOOP_HINT = re.compile(r"(IN_TURN|ANY_ORDER|SIDE_BY_SIDE)\(\d\) ")


class Marked(NamedTuple):
    text: str
    first_lines: list[int]
    """By block: a run of statements without a branch. Lines are those of the unmarked text."""
    statements: list[int]


class Counts(NamedTuple):
    marked: Marked
    issued: np.ndarray
    """By block: the statements that the warp issues in a year."""
    useful: np.ndarray
    """By block: the statements of one lifetime-year, as a mean over the lanes."""


def mark_blocks(text: str) -> Marked:
    """Have each block of the lifetime call `enter_block` with its number."""
    lines = text.splitlines()
    first = next(number for number, line in enumerate(lines) if line.startswith("auto one_row"))
    last = lines.index("};", first)
    marked, first_lines, statements = lines[: first + 1], [], []
    scope_is_loop = []

    def start_block(after: int) -> None:
        marked.append(f"enter_block({len(statements)});")
        first_lines.append(after + 2)
        statements.append(0)

    start_block(first)
    for number in range(first + 1, last):
        line = _LOOP_HINT.sub("", lines[number]).strip()
        if line == "}":
            if scope_is_loop.pop():
                start_block(number)  # lanes meet at the end of a turn
            marked.append(line)
            if not lines[number + 1].strip().startswith("else"):
                start_block(number)
            continue
        marked.append(line)
        statements[-1] += not _FREE.fullmatch(line)
        if line.endswith("{"):
            scope_is_loop.append(line.startswith(("while", "for")))
        if line.endswith(("{", "break;")):
            start_block(number)
    return Marked("\n".join([*marked, *lines[last:], ""]), first_lines, statements)


def count(side: Checkout, scenario: str, keep_text: Path | None = None) -> Counts:
    with tempfile.TemporaryDirectory() as folder:
        side.run(_HERE / "kernel_files.py", scenario, YEARS, KEY, LANES, folder)
        kernel, program = Path(folder, "kernel.inc"), Path(folder, "lockstep")
        if keep_text:
            shutil.copy(kernel, keep_text)
        marked = mark_blocks(kernel.read_text())
        kernel.write_text(marked.text)
        flags = "-std=c++20 -O1 -w -fwrapv -fno-strict-aliasing -ffp-contract=off".split()  # noqa: SIM905
        flags += [f"-DBLOCKS={len(marked.statements)}", "-I", folder, "-o", program]
        compiler = os.environ.get("CXX", "c++")
        subprocess.run([compiler, *flags, _HERE / "native" / "lockstep.cpp"], check=True)
        table = subprocess.check_output([program], cwd=folder, text=True)
    by_warp, by_lanes = np.loadtxt(table.splitlines(), ndmin=2).T * marked.statements / YEARS
    return Counts(marked, by_warp, by_lanes / LANES)


def print_totals(name: str, then: Counts, now: Counts) -> None:
    print(f"\n| `{name}` | Then | Now | Then / now |\n|---|---:|---:|---:|")
    (useful_then, issued_then), (useful_now, issued_now) = (
        (counts.useful.sum(), counts.issued.sum()) for counts in (then, now)
    )
    for label, before, after in (
        ("Statements in a lifetime-year", useful_then, useful_now),
        ("Statements that a warp issues for it", issued_then, issued_now),
    ):
        print(f"| {label} | {before:,.0f} | {after:,.0f} | {before / after:.2f}× |")
    shares = f"{useful_then / issued_then:.1%} | {useful_now / issued_now:.1%}"
    print(f"| Lanes at work | {shares} | |", flush=True)


def print_dearest(counts: Counts, blocks: int) -> None:
    marked, issued, useful = counts
    print("\n| Line | Statements | Of all issued | Of all useful | Lanes |\n" + "|---:" * 5 + "|")
    for block in np.argsort(-issued)[: min(blocks, np.count_nonzero(issued))]:
        print(
            f"| {marked.first_lines[block]} | {marked.statements[block]} "
            f"| {issued[block] / issued.sum():.1%} | {useful[block] / useful.sum():.1%} "
            f"| {LANES * useful[block] / issued[block]:.1f} |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", default=["dinwoodie", "north-sea"])
    add_release_option(parser)
    parser.add_argument("--blocks", type=int, metavar="N", help="list today's N dearest blocks")
    parser.add_argument("--texts", type=Path, metavar="DIR", help="keep today's texts there")
    options = parser.parse_args()
    if options.texts:
        options.texts.mkdir(parents=True, exist_ok=True)
    with extracted(options.release) as release:
        for name in options.scenarios:
            scenario = release.scenario(name)
            text = options.texts and options.texts / f"{Path(name).stem}.inc"
            then, now = count(release, scenario), count(TODAY, scenario, text)
            print_totals(name, then, now)
            if options.blocks:
                print_dearest(now, options.blocks)


if __name__ == "__main__":
    main()
