"""The names and forms of what a results folder holds."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1
SUMMARY_FILE = "result.json"
SCENARIO_FILE = "scenario.yaml"
BUDGET_FILE = "budget.xlsx"
REPORT_FILE = "report.html"
UNFINISHED_FILE = ".unfinished.json"
CHUNKS_FOLDER = "chunks"
WORDS_ONLY = ("name", "description", "assumptions")
"""Keys of a scenario that change no figure."""


def scenario_file(position: int) -> str:
    """A comparison has several scenarios."""
    return f"scenario_{position + 1}.yaml" if position else SCENARIO_FILE


def flat(table: "pd.DataFrame") -> "pd.DataFrame":
    """A named index is stored as columns."""
    return table.reset_index(drop=table.index.names == [None])
