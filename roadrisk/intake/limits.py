"""How large a file may be. Past these, it is refused before it can exhaust the machine."""

from roadrisk.errors import InputError

MAX_BYTES = 2_000_000_000
MAX_UNPACKED = 1_000_000_000  # a workbook or a saved project, once unpacked
MAX_ROWS = 30_000_000
MAX_COLUMNS = 1000
MAX_CELLS = 50_000_000  # of a sheet, from A1 to its last cell
MAX_MARKUP = 200_000_000  # GPX and GeoJSON, which take many times their size in memory


def check_size(name: str, size: int, limit: int | None = None) -> None:
    limit = limit or MAX_BYTES
    if size > limit:
        raise InputError(f"{name} is too large: {size / 1e6:,.0f} MB, for a limit of {limit / 1e6:,.0f}. Split it.")


def check_unpacked(name: str, size: int) -> None:
    if size > MAX_UNPACKED:
        raise InputError(f"{name} unpacks to {size / 1e6:,.0f} MB, for a limit of {MAX_UNPACKED / 1e6:,.0f}. Split it.")


def check_shape(name: str, rows: int, columns: int = 0) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{name} has {rows:,} rows, for a limit of {MAX_ROWS:,}. Split it by road.")
    if columns > MAX_COLUMNS:
        raise InputError(f"{name} has {columns:,} columns, for a limit of {MAX_COLUMNS:,}. Delete those not needed.")
