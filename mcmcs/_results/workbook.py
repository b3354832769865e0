"""A budget as a workbook."""

import io
import zipfile
from datetime import date, datetime
from typing import Any

import pandas as pd

from mcmcs._metrics import COST_ITEMS

_STATISTICS = {"": "mean", "_p10": "P10", "_p50": "P50", "_p90": "P90"}
_TOTALS = {"cash": "Cash", "running_cash": "Running total"}
_NO_TIME = datetime(1980, 1, 1)
_WIDTH_CHARACTERS = 16


def items_in(budget: pd.DataFrame) -> dict[str, str]:
    """The labels of the cost items that it spends anything on, by column."""
    labels = {f"cost_{item}": each.label for item, each in COST_ITEMS.items()}
    return {name: label for name, label in labels.items() if name in budget and budget[name].any()}


def budget_workbook(budget: pd.DataFrame, open_jobs: pd.DataFrame, currency: str) -> bytes:
    items = items_in(budget)
    titles = items | {
        f"{name}{end}": f"{total}, {statistic}"
        for name, total in _TOTALS.items()
        for end, statistic in _STATISTICS.items()
    }
    rows = [[f"Month; amounts in {currency}", *titles.values()]]
    rows += budget[list(titles)].reset_index().to_numpy().tolist()
    # The percentiles of the whole are those of the running total, and not sums of the months'.
    whole = budget.iloc[-1][[f"running_cash{end}" for end in _STATISTICS]]
    sheets = {"Budget": [*rows, ["Total", *budget[list(items)].sum(), *whole]]}
    if len(open_jobs):
        dates = open_jobs[["date_p10", "date_p50", "date_p90"]].map(date.fromisoformat, "ignore")
        jobs = open_jobs[["machine", "component"]].join(100 * open_jobs["chance_done"]).join(dates)
        titles_of_jobs = ["Turbine or unit", "Job", "Chance done in the run, %"]
        titles_of_jobs += [f"Done by, {each}" for each in ("P10", "P50", "P90")]
        sheets["Open jobs"] = [titles_of_jobs, *jobs.to_numpy().tolist()]
    return _as_workbook(sheets)


def _as_workbook(sheets: dict[str, list[list[Any]]]) -> bytes:
    """The same figures give the same bytes, which a save that is cut short and repeated needs."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Alignment, Font
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.remove(book.active)
    book.properties.created = book.properties.modified = _NO_TIME
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(number, column)
                if isinstance(value, str):
                    cell.value, cell.data_type = ILLEGAL_CHARACTERS_RE.sub(" ", value), "s"
                elif pd.notna(value):
                    cell.value = value
                    cell.number_format = "yyyy-mm-dd" if isinstance(value, date) else "#,##0"
        for cell in sheet[1]:
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True)
            sheet.column_dimensions[cell.column_letter].width = _WIDTH_CHARACTERS
        sheet.freeze_panes = "B2"
    dated, undated = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()
