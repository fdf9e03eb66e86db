"""A user's files, whatever their kind, and what could be read from them."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from roadrisk.errors import InputError
from roadrisk.intake import names
from roadrisk.intake.account import Account
from roadrisk.intake.campaigns import Readings, read_campaign
from roadrisk.intake.lifetimes import LifetimeTable, is_lifetime_table, read_lifetimes
from roadrisk.intake.table import Answers, Kind, read_table

KNOWN_COLUMNS = {"campaign": names.CAMPAIGN_COLUMNS, "lifetimes": names.LIFETIME_COLUMNS}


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
    data: Readings | LifetimeTable | None = None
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
        guesses = names.guess_columns(free, KNOWN_COLUMNS[self.kind])
        return {role: found[0] for role, found in guesses.items() if len(found) == 1} | chosen


def open_upload(upload: Upload) -> Opened:
    kind, headers = upload.answers.kind or "campaign", tuple[str, ...]()
    try:
        table = read_table(upload.name, upload.content)
        headers = tuple(table.columns)
        if upload.answers.kind is None and is_lifetime_table(table):
            kind = "lifetimes"
        read = read_lifetimes if kind == "lifetimes" else read_campaign
        return Opened(upload, kind, headers, read(table, upload.answers))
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
