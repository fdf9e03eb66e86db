"""A user's files, whatever their kind, and what could be read from them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from roadrisk.errors import InputError
from roadrisk.intake import names
from roadrisk.intake.account import Account
from roadrisk.intake.campaigns import Readings, read_campaign
from roadrisk.intake.components import ComponentTable, read_components
from roadrisk.intake.lifetimes import LifetimeTable, read_lifetimes
from roadrisk.intake.passes import CentreLine, Passes, read_centre_line, read_passes
from roadrisk.intake.table import Answers, Kind, Table, read_table

Data = Readings | LifetimeTable | ComponentTable | Passes | CentreLine


@dataclass(frozen=True)
class Reader:
    read: Callable[[Table, Answers], Data]
    columns: Mapping[str, str]
    telling: tuple[str, ...]  # any of these sets of columns tells this kind of file from the others


READERS: dict[Kind, Reader] = {
    "campaign": Reader(read_campaign, names.CAMPAIGN_COLUMNS, ("rl",)),
    "components": Reader(read_components, names.COMPONENT_COLUMNS, ("scale shape",)),
    "lifetimes": Reader(read_lifetimes, names.LIFETIME_COLUMNS, ("lower upper",)),
    "passes": Reader(read_passes, names.PASS_COLUMNS, ("time x y", "time lat lon", "pass_id x y", "pass_id speed")),
    "centre_line": Reader(read_centre_line, names.PLACE_COLUMNS, ("x y", "lat lon")),
    "new_passes": Reader(read_passes, names.PASS_COLUMNS, ()),
}


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes = field(repr=False)
    answers: Answers = field(default_factory=Answers)


@dataclass(frozen=True, eq=False)
class Opened:
    """Either `data` or `problem` is set. `headers` is empty if the file is not even a table."""

    upload: Upload
    kind: Kind
    headers: tuple[str, ...]
    data: Data | None = None
    problem: InputError | None = None

    @property
    def account(self) -> Account | None:
        if isinstance(self.data, Readings):
            return self.data.accounts[0]
        return self.data.account if self.data else None

    @property
    def roles(self) -> dict[str, str]:
        """Role to header: as read, or else the best guess so far."""
        if self.account:
            return self.account.columns
        chosen = dict(self.upload.answers.columns)
        free = [header for header in self.headers if header not in chosen.values()]
        guesses = names.guess_columns(free, READERS[self.kind].columns)
        return {role: found[0] for role, found in guesses.items() if len(found) == 1} | chosen


def kind_of(table: Table) -> Kind:
    for kind, reader in READERS.items():
        found = names.guess_columns(table.columns, reader.columns).keys()
        # A wide file with coordinates is more likely a campaign whose other columns have unknown names.
        if any(set(roles.split()) <= found for roles in reader.telling) and (
            kind != "centre_line" or len(table.columns) < 5
        ):
            return kind
    return "campaign"


def open_upload(upload: Upload) -> Opened:
    kind, headers = upload.answers.kind or "campaign", tuple[str, ...]()
    try:
        table = read_table(upload.name, upload.content)
        headers = tuple(table.columns)
        kind = upload.answers.kind or kind_of(table)
        return Opened(upload, kind, headers, READERS[kind].read(table, upload.answers))
    except InputError as problem:
        return Opened(upload, kind, headers, problem=problem.with_traceback(None))


def add_uploads(held: Iterable[Upload], new: Iterable[Upload]) -> tuple[tuple[Upload, ...], list[str]]:
    """All the files, each under a name of its own, and the names of those that were there already."""
    uploads, repeats = list(held), []
    for upload in new:
        if any(upload.content == other.content for other in uploads):
            repeats.append(upload.name)
            continue
        name, copy = upload.name, 1
        while any(name == other.name for other in uploads):
            copy += 1
            name = f"{upload.name} ({copy})"
        uploads.append(Upload(name, upload.content, upload.answers))
    return tuple(uploads), repeats
