"""Bytes to a table of text: encoding, separator, and where the header is."""

import codecs
import csv
import io
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray

from roadrisk.arrays import Bools, Ints
from roadrisk.errors import InputError

SEPARATORS = ",;\t|"
HEAD_ROWS = 60
_NUMERIC = re.compile(r"[-+]?[\d.,/: +-]*\d[\d.,/: +-]*")
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_BOMS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]

Kind = Literal["campaign", "lifetimes", "components", "passes", "centre_line", "new_passes"]


@dataclass(frozen=True)
class Answers:
    """What the user has said about a file, where it does not speak for itself."""

    columns: tuple[tuple[str, str], ...] = ()  # (role, header); an empty header means "there is none"
    dates: Literal["day-first", "month-first"] | None = None
    decimal: Literal["point", "comma"] | None = None
    position_unit: Literal["m", "km", "mi"] | None = None
    kind: Kind | None = None
    bend: str = ""  # for a file of passes that does not name it


@dataclass(frozen=True, eq=False)
class Column:
    """A column of text as its distinct values and a code per row, so that each value is parsed once."""

    header: str
    values: pa.Array
    codes: Ints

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
    first_row: int  # the number of the first row under the header, as a spreadsheet counts
    length: int
    separator: str
    overlong: list[int] = field(default_factory=list)  # indexes of rows with more cells than the header
    notes: list[str] = field(default_factory=list)


def read_table(name: str, content: bytes) -> Table:
    content, notes = _as_utf8(name, content)
    separator, skip, header = _find_header(name, content[:200_000].decode("utf-8", "ignore"))
    if any(line.strip(b' ,;|\t"') for line in content[:200_000].split(b"\n")[:skip]):
        notes.append(f"The header is on row {skip + 1}; the rows above it were taken as a title.")
    start, end = sum(len(line) + 1 for line in content[:200_000].split(b"\n")[: skip + 1]), len(content)
    while content[end - 1] == ord("\n"):
        end -= 1
    if not re.compile(rb"\S").search(content, start):
        raise InputError(f"{name}: there are no rows under the header. Add the data and upload it again.")
    overlong: list[int] = []
    cells = _split_regular(content, start, end, separator, len(header))
    if cells is None:
        cells, overlong = _split_ragged(name, content[start:end], separator, len(header), skip + 2)

    columns: dict[str, Column] = {}
    for number, (title, coded) in enumerate(zip(header, cells, strict=True), start=1):
        values = pc.utf8_trim_whitespace(coded.dictionary)
        if title or pc.any(pc.not_equal(values, "")).as_py():
            if not title or title in columns:
                title = f"{title} (column {number})".strip()
            columns[title] = Column(title, values, coded.indices.to_numpy())
    return Table(name, columns, skip + 2, len(cells[0]), separator, overlong, notes)


def _as_utf8(name: str, content: bytes) -> tuple[bytes, list[str]]:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name} is a workbook or an archive, not a CSV file. Save the sheet as CSV.")
    notes = []
    encoding = next((encoding for mark, encoding in _BOMS if content.startswith(mark)), None)
    if encoding is None and content[:200].count(0) > len(content[:200]) / 3:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    try:
        if encoding:
            content = content.decode(encoding).encode()
        elif not content.isascii():
            content.decode()
    except UnicodeError:
        # Byte by byte, as a file that was edited in two programs may be partly UTF-8.
        content = content.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252).encode()
        notes.append("The file is not UTF-8 and was read as Windows-1252. Check any accented names.")
    if b"\0" in content:
        raise InputError(f"{name} is not a text file. Save the data as CSV (UTF-8).")
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a")
    if b"\r" in content:
        content = re.sub(rb"\r*\n|\r", b"\n", content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n"))
    if not content.strip():
        raise InputError(f"{name} is empty. Start from the template, which shows the columns needed.")
    return content, notes


def _find_header(name: str, head: str) -> tuple[str, int, list[str]]:
    """The separator, the lines above the header, and the header: the first full row of words."""
    lines = [line[:20_000] for line in head.split("\n")[:HEAD_ROWS]]
    found = []
    for separator in SEPARATORS:
        rows = [
            [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
            for line in lines
        ]
        filled = [sum(map(bool, row)) for row in rows]
        widths = Counter(count for count in filled if count > 1)
        usual = max(widths, key=lambda width: (widths[width], width), default=0)
        for number, row in enumerate(rows):
            words = sum(bool(cell) and not _NUMERIC.fullmatch(cell) for cell in row)
            if usual and filled[number] + (row[:1] == [""]) >= usual and words > filled[number] / 2:
                alike = sum(len(other) == len(row) for other in islice(rows, number, None))
                found.append((alike * len(row), separator, number, row))
                break
    if not found:
        raise InputError(
            f"{name}: no header row was found. The first row should name the columns, separated by commas, "
            "semicolons or tabs, as in the template."
        )
    return max(found, key=lambda candidate: candidate[0])[1:]


def _split_regular(content: bytes, start: int, end: int, separator: str, width: int) -> list[pa.Array] | None:
    """The fast path, for a file in which every line is one row of `width` cells."""
    if b'"' in content and content.find(separator.encode() + b' "', start) >= 0:
        return None
    names = [str(number) for number in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(content)[start:end]),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))),
        )
    except pa.ArrowException:
        return None
    # An unclosed quote would swallow lines without an error.
    if table.num_rows != content.count(b"\n", start, end) + 1:
        return None
    return [column.unify_dictionaries().combine_chunks() for column in table.columns]


def _split_ragged(
    name: str, body: bytes, separator: str, width: int, first_row: int
) -> tuple[list[pa.Array], list[int]]:
    columns: list[list[str]] = [[] for _ in range(width)]
    overlong = []
    reader = csv.reader(io.StringIO(body.decode()), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for index, row in enumerate(reader):
            if any(cell.strip() for cell in row[width:]):
                overlong.append(index)
            for column, cell in zip(columns, row + [""] * (width - len(row)), strict=False):
                column.append(cell)
    except csv.Error as error:
        raise InputError(
            f"{name}, row {first_row + len(columns[0])}: a quotation mark is not closed where it should be. "
            "Remove it, or save the file again as CSV from a spreadsheet."
        ) from error
    return [pa.array(column, pa.string()).dictionary_encode() for column in columns], overlong


def empty_rows(table: Table) -> Bools:
    """Rows with nothing in them, which are neither data nor a problem."""
    empty = np.ones(table.length, dtype=bool)
    for column in table.columns.values():
        if empty.any():
            empty &= column.blank
    empty[table.overlong] = False
    return empty
