"""The account of a file: every row is either used, or listed with its reason."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from roadrisk.arrays import Bools
from roadrisk.errors import InputError
from roadrisk.intake.table import Table, empty_rows

TOTAL_ROW = "This row is a total, not data."
REPEATED_HEADER = "This row repeats the header."
_TOTAL = r"(?i)^((grand|sous|sub)[- ]?)?(totals?|totaux|sum|somme)\b"


@dataclass(frozen=True, eq=False)
class Account:
    name: str
    columns: dict[str, str]  # role to header
    used: int
    set_aside: pd.DataFrame  # file, row, column, value, reason
    notes: tuple[str, ...]
    simulated: bool


class Sieve:
    """Sets rows aside, each for the first reason that applies to it."""

    def __init__(self, table: Table, roles: dict[str, str]) -> None:
        self._table, self._roles = table, roles
        self._rejected: list[pd.DataFrame] = []
        self.kept = ~empty_rows(table)
        self.notes = list(table.notes)
        self._reject_furniture()
        overlong = np.zeros(table.length, dtype=bool)
        overlong[table.overlong] = True
        self._reject(
            overlong,
            list(table.columns)[-1],
            "The row has more cells than the header. Put quotes around any value that holds the separator.",
        )

    def _reject_furniture(self) -> None:
        """Totals and repeated headers, which spreadsheets and printed listings put among the data."""
        leading, repeated = self.kept.copy(), np.zeros(self._table.length, np.int16)
        for header, column in self._table.columns.items():
            if leading.any():
                self._reject(leading & column.matching(_TOTAL), header, TOTAL_ROW)
                leading &= column.blank
            if (own := pc.index(column.values, header).as_py()) >= 0:
                repeated += column.codes == own
        self._reject(repeated > len(self._table.columns) / 2, next(iter(self._table.columns)), REPEATED_HEADER)

    def reject(self, bad: Bools, role: str, reason: str) -> None:
        self._reject(bad, self._roles[role], reason)

    def _reject(self, bad: Bools, header: str, reason: str) -> None:
        rows = np.flatnonzero(bad & self.kept)
        column = self._table.columns[header]
        values = column.values.take(column.codes[rows]).to_pandas()
        listed = {"row": rows + self._table.first_row, "column": header, "value": values, "reason": reason}
        self._rejected.append(pd.DataFrame({"file": self._table.name} | listed))
        self.kept[rows] = False

    def note(self, odd: Bools, role: str, remark: str) -> None:
        """Remark on rows that are still used."""
        rows = np.flatnonzero(odd & self.kept)
        if len(rows):
            more = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
            self.notes.append(f'Row {rows[0] + self._table.first_row}{more}, column "{self._roles[role]}": {remark}')

    def close(self) -> Account:
        set_aside = pd.concat(self._rejected).sort_values("row", ignore_index=True)
        if not self.kept.any():
            if set_aside.empty:
                raise InputError(f"{self._table.name}: every row under the header is empty. Add the data.")
            commonest = set_aside[set_aside["reason"] == set_aside["reason"].mode()[0]].iloc[0]
            raise InputError(f"No row could be used. {describe(commonest)}")
        simulated = False
        if "simulated" in self._roles:
            marks = pc.utf8_lower(self._table.columns[self._roles["simulated"]].values).to_pylist()
            simulated = not {"yes", "true", "1", "oui", "simulated"}.isdisjoint(marks)
        used = int(self.kept.sum())
        return Account(self._table.name, self._roles, used, set_aside, tuple(self.notes), simulated)

    def close_strictly(self, *harmless: str) -> Account:
        """For a table in which every row matters: one bad row refuses the file."""
        account = self.close()
        faulty = account.set_aside[~account.set_aside["reason"].isin([TOTAL_ROW, REPEATED_HEADER, *harmless])]
        if len(faulty):
            raise InputError(describe(faulty.iloc[0]))
        return account


def describe(row: pd.Series) -> str:
    """One row that was set aside, as a sentence."""
    return f'{row["file"]}, row {row["row"]}, column "{row["column"]}", value "{row["value"][:40]}": {row["reason"]}'
