"""What one visitor has open: the examples, their own files, and the settings of each."""

from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from roadrisk import resources
from roadrisk.intake.uploads import Upload, add_uploads
from roadrisk.markings.settings import Settings

EXAMPLES = {"Simulated N4 (example)": resources.SIMULATED_N4, "RN4 study (real)": resources.RN4_STUDY}
OWN = "Your files"


@dataclass(frozen=True)
class Project:
    name: str
    uploads: tuple[Upload, ...] = ()
    settings: Settings = field(default_factory=Settings)

    @property
    def is_example(self) -> bool:
        return self.name in EXAMPLES


@cache
def _example_file(path: Path) -> Upload:
    return Upload(path.name, path.read_bytes())


def _projects() -> dict[str, Project]:
    if "projects" not in st.session_state:
        examples = {name: Project(name, (_example_file(path),)) for name, path in EXAMPLES.items()}
        st.session_state["projects"] = examples | {OWN: Project(OWN)}
    return st.session_state["projects"]


def names() -> list[str]:
    return list(_projects())


def project() -> Project:
    return _projects()[st.session_state.get("open project", names()[0])]


def open_project(name: str) -> None:
    st.session_state["open project"] = name


def _change(**changes: Any) -> None:
    _projects()[project().name] = replace(project(), **changes)


def change_settings(**changes: Any) -> None:
    _change(settings=replace(project().settings, **changes))


def add_files(new: list[Upload]) -> list[str]:
    """Add to the visitor's own files, and return the names of those that were there already."""
    open_project(OWN)
    uploads, repeats = add_uploads(project().uploads, new)
    _change(uploads=uploads)
    return repeats


def remove_file(name: str) -> None:
    _change(uploads=tuple(upload for upload in project().uploads if upload.name != name))


def answer(name: str, **answers: Any) -> None:
    uploads = [
        replace(upload, answers=replace(upload.answers, **answers)) if upload.name == name else upload
        for upload in project().uploads
    ]
    _change(uploads=tuple(uploads))
