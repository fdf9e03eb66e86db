"""A workbook on standard input, to its sheets as CSV in a JSON object on standard output.

It runs as a process of its own: a damaged workbook can make the reader abort, loop or fill the memory.
"""

import csv
import datetime
import io
import json
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

MAX_MEMORY = 6 << 30
LOCKED, TOO_WIDE = 3, 4


def as_text(cell: Any) -> str:
    if isinstance(cell, datetime.timedelta):
        cell = cell.total_seconds()
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        # A fourth decimal keeps 12.345 from being taken for thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return str(cell).replace("\r", " ").replace("\n", " ").replace("\0", "")


def main(max_cells: int) -> int:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        return LOCKED
    sheets = {}
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > max_cells:
            return TOO_WIDE
        rows = sheet.to_python(skip_empty_area=False)
        # A cell merged over several rows holds for each of them.
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
            for row in rows[top + 1 : bottom + 1]:
                row[left : left + 1] = rows[top][left : left + 1]
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(map(as_text, row) for row in rows)
        sheets[about.name] = text.getvalue()
    json.dump(sheets, sys.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
