"""Parts on order, in the workshop or on hand, from a table."""

from collections import Counter
from typing import Any

from mcmcs._inputs.scenarios.part_columns import COUNT
from mcmcs._inputs.scenarios.start_columns import ORDER_FIELDS, ORDER_STATUSES, STOCK_FIELDS
from mcmcs._inputs.scenarios.start_table import Remarks, StartTable, rows_in_words
from mcmcs._inputs.tables.cells import quoted
from mcmcs._scenario.start import Order
from mcmcs._scenario.start_files import OrdersFile, StockFile
from mcmcs._scenario.top_level import TopLevel
from mcmcs._words import listed


def read_orders(
    key: str, section: OrdersFile, scenario: TopLevel
) -> tuple[list[dict[str, Any]], Remarks]:
    sheet = StartTable(key, section, ORDER_FIELDS, scenario.part_users())
    sheet.require("part")
    statuses = sheet.open_statuses(ORDER_STATUSES)
    parts = _stocked_parts(sheet, scenario)
    counts = _still_to_come(sheet, statuses)
    sheet.leave_out([row for row, n in counts.items() if n <= 0], "with nothing still to come")
    orders = sheet.entries(Order, part=parts, quantity=counts, arrives=sheet.dates("arrives"))
    return orders, sheet.remarks(len(orders), "order" if key == "on_order" else "line")


def read_stock(section: StockFile, scenario: TopLevel) -> tuple[dict[str, int], Remarks]:
    sheet = StartTable("stock", section, STOCK_FIELDS, scenario.part_users())
    sheet.require("part")
    sheet.require("on_hand")
    parts, counts = _stocked_parts(sheet, scenario), _counts(sheet, "on_hand")
    sheet.refuse_empty("on_hand", parts.keys() - counts.keys(), "Write 0 if there are none")
    stock: Counter[str] = Counter()
    for row, part in parts.items():
        stock[part] += max(counts[row], 0)
    if len(stock) < len(parts):
        sheet.notes.append("The rows of one part, such as those of its bins, were added up.")
    # An ERP system goes below 0 when an issue is booked before its receipt.
    if negative := [row for row, count in counts.items() if count < 0]:
        sheet.warnings.append(f"The count is below 0 in {rows_in_words(negative)}; taken as 0.")
    if unlisted := [part for part in scenario.stock_rules() if part not in stock]:
        sheet.warnings.append(
            f"There is no row for {listed(unlisted)}. Such a part is taken to be fully stocked, "
            "unless start.stock counts it. If the export omits what has run out, add a row with 0."
        )
    return dict(stock), sheet.remarks(len(stock), "part")


def _stocked_parts(sheet: StartTable, scenario: TopLevel) -> dict[int, str]:
    """Leaves out the other rows, since a store holds much that a scenario does not model."""
    sheet.leave_out_unwanted("part")
    cells, stocked = sheet.texts("part"), scenario.stock_rules()
    sheet.refuse_empty("part", set(sheet.rows) - cells.keys(), "Name the part, or remove the row")
    known = {row: part for row, cell in cells.items() if (part := sheet.known(cell))}
    unknown = {row: quoted(cell) for row, cell in cells.items() if row not in known}
    advice = f'Give the scenario\'s name for each in {sheet.key}.names, or "" to leave it out'
    if not known:
        has = f"such as {listed(stocked)}" if stocked else "which stocks none"
        sheet.refuse("part", unknown, f"is no part of the scenario ({has}), nor is any. {advice}")
    if unknown:
        names = listed(dict.fromkeys(unknown.values()))
        sheet.leave_out(unknown, f"as the scenario has no {names}. {advice}", is_doubtful=True)
    if idle := {row: part for row, part in known.items() if part not in stocked}:
        names = listed(dict.fromkeys(idle.values()))
        sheet.leave_out(idle, f"as the scenario does not stock {names}")
    return {row: part for row, part in known.items() if part in stocked}


def _still_to_come(sheet: StartTable, statuses: dict[int, str]) -> dict[int, int]:
    fields = ("outstanding", "quantity", "received")
    outstanding, ordered, received = counts = [_counts(sheet, field) for field in fields]
    for field, own in zip(fields, counts, strict=True):
        sheet.refuse(field, [row for row in own if own[row] < 0], "is below 0. Correct it")
    partial = {row for row, meaning in statuses.items() if meaning == "partial"}
    sheet.refuse(
        "status",
        partial - outstanding.keys() - {row for row in received if received[row]},
        "does not say how many are still to come. Give that in a column `outstanding`",
    )
    if not (given := [field for field in fields[:2] if field in sheet.columns]):
        sheet.notes.append("There is no column of quantities, so each row is one part.")
        ordered = dict.fromkeys(sheet.rows, 1)
    elif empty := set(sheet.rows) - ordered.keys() - outstanding.keys():
        sheet.refuse_empty(given[-1], empty, "Fill it in, or remove the row")
    return {row: count - received.get(row, 0) for row, count in ordered.items()} | outstanding


def _counts(sheet: StartTable, field: str) -> dict[int, int]:
    numbers = sheet.amounts(field, sheet.cells(field), COUNT.in_cells)
    broken = [row for row, number in numbers.items() if not number.is_integer()]
    sheet.refuse(field, broken, "is not a whole number of parts. Correct it")
    return {row: int(number) for row, number in numbers.items()}
