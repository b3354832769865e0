"""The names and forms of what a results folder holds."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1
SUMMARY_FILE = "result.json"
SCENARIO_FILE = "scenario.yaml"
REPORT_FILE = "report.html"
CHUNKS_FOLDER = "chunks"
MANIFEST_FILE = "manifest.json"


def flat(table: "pd.DataFrame") -> "pd.DataFrame":
    """A named index is stored as columns."""
    return table.reset_index(drop=table.index.names == [None])
