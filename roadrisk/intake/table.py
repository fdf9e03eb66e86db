"""A table of text, whatever file it came from, and what the user has said about it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from roadrisk.arrays import Bools, Ints

Kind = Literal[
    "campaign", "lifetimes", "components", "passes", "centre_line", "new_passes", "markers", "road_line", "works",
    "unused",
]  # fmt: skip


@dataclass(frozen=True)
class Answers:
    """What the user has said about a file, where it does not speak for itself. Saved projects hold these."""

    columns: tuple[tuple[str, str], ...] = ()  # (role, header); an empty header means "there is none"
    dates: Literal["day-first", "month-first"] | None = None
    decimal: Literal["point", "comma"] | None = None
    position_unit: Literal["m", "km", "mi", "ft"] | None = None
    kind: Kind | None = None
    bend: str = ""  # for a file of passes that does not name it
    given: tuple[tuple[str, str], ...] = ()  # (role, value) for the whole file, in place of a column
    encoding: str | None = None
    crs: str = ""  # of x and y, such as EPSG:2154


@dataclass(frozen=True, eq=False)
class Column:
    """A column of text as its distinct values and a code per row, so that each value is parsed once."""

    header: str
    values: pa.Array
    codes: Ints

    @classmethod
    def of(cls, header: str, cells: Iterable[str]) -> "Column":
        coded = pa.array(cells, pa.string()).dictionary_encode()
        return cls(header, pc.utf8_trim_whitespace(coded.dictionary), coded.indices.to_numpy())

    @property
    def blank(self) -> Bools:
        return pc.equal(self.values, "").to_numpy(zero_copy_only=False)[self.codes]

    @property
    def text(self) -> NDArray[np.object_]:
        return self.values.to_numpy(zero_copy_only=False)[self.codes]

    def matching(self, pattern: str) -> Bools:
        return pc.match_substring_regex(self.values, pattern).to_numpy(zero_copy_only=False)[self.codes]


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: dict[str, Column]
    rows: Sequence[int] | Ints  # each row's number, as a spreadsheet counts
    separator: str = ","
    overlong: Sequence[int] = ()  # indexes of rows with more cells than the header
    notes: Sequence[str] = ()
    stated: Mapping[str, str] = field(default_factory=dict)  # role to value, from a title or a sheet's name
    sheet: str = ""
    kind: Kind | None = None  # where the format tells
    origins: Mapping[str, Column] = field(default_factory=dict)  # for a column made of several: each row's own

    @property
    def length(self) -> int:
        return len(self.rows)

    def numbers(self, indexes: Ints) -> Ints:
        return indexes + self.rows.start if isinstance(self.rows, range) else np.asarray(self.rows)[indexes]


def empty_rows(table: Table) -> Bools:
    """Rows with nothing in them, which are neither data nor a problem."""
    empty = np.ones(table.length, dtype=bool)
    for column in table.columns.values():
        if empty.any():
            empty &= column.blank
    empty[list(table.overlong)] = False
    return empty
