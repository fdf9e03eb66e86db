"""What one visitor has open: the examples, their own files, and the settings of each."""

from dataclasses import dataclass, field, replace
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import Any

import streamlit as st

from roadrisk import resources
from roadrisk.curves.settings import CurveSettings
from roadrisk.intake.table import Answers
from roadrisk.intake.uploads import Upload, add_uploads
from roadrisk.maintenance.costs import Policy
from roadrisk.maintenance.plan import Options
from roadrisk.markings.settings import Settings

EXAMPLES = {
    "Simulated N4 (example)": (
        (resources.SIMULATED_N4, resources.BEND, resources.BEND_CENTRE_LINE, resources.NEW_PASSES),
        "Invented readings and passes.",
    ),
    "RN4 study (real)": ((resources.RN4_STUDY,), "The 73 lifetimes of 2008–2012 in Redondin et al. (2018)."),
    "Najeh 2023 study": ((resources.NAJEH_STUDY,), "Its Tables 1–3, with example costs for sites of 1 km."),
}
OWN = "Your files"


@dataclass(frozen=True)
class Project:
    name: str
    uploads: tuple[Upload, ...] = ()
    settings: Settings = field(default_factory=Settings)
    policy: Policy = field(default_factory=lambda: Policy(options=Options(time_limit=10)))
    curves: CurveSettings = field(default_factory=CurveSettings)

    @property
    def is_example(self) -> bool:
        return self.name in EXAMPLES


@cache
def _example_file(path: Path) -> Upload:
    return Upload(path.name, path.read_bytes(), Answers(kind="new_passes" if path == resources.NEW_PASSES else None))


def _projects() -> dict[str, Project]:
    if "projects" not in st.session_state:
        examples = {name: Project(name, tuple(map(_example_file, paths))) for name, (paths, _) in EXAMPLES.items()}
        st.session_state["projects"] = examples | {OWN: Project(OWN)}
    return st.session_state["projects"]


def names() -> list[str]:
    return list(_projects())


def project() -> Project:
    return _projects()[st.session_state.get("open project", names()[0])]


def open_project(name: str) -> None:
    st.session_state["open project"] = name


def get(path: str) -> Any:
    """A setting of the open project, such as "policy.costs.setup"."""
    return attrgetter(path)(project())


def put(path: str, value: Any) -> None:
    def changed(holder: Any, names: list[str]) -> Any:
        return replace(holder, **{names[0]: changed(getattr(holder, names[0]), names[1:])}) if names else value

    _projects()[project().name] = changed(project(), path.split("."))


def is_example_file(upload: Upload) -> bool:
    return project().is_example and any(upload == _example_file(path) for path in EXAMPLES[project().name][0])


def add_files(new: list[Upload], beside_example: bool = False) -> list[str]:
    """Add to the visitor's own files, and return the names of those that were there already.

    Passes to score may instead join this visitor's copy of an example.
    """
    if not beside_example:
        open_project(OWN)
    uploads, repeats = add_uploads(project().uploads, new)
    put("uploads", uploads)
    return repeats


def remove_file(name: str) -> None:
    put("uploads", tuple(upload for upload in project().uploads if upload.name != name))


def answer(name: str, **answers: Any) -> None:
    uploads = [
        replace(upload, answers=replace(upload.answers, **answers)) if upload.name == name else upload
        for upload in project().uploads
    ]
    put("uploads", tuple(uploads))
