"""A project as one file: a ZIP of project.json and the uploads as they came."""

import io
import lzma
import re
import zipfile
import zlib
from dataclasses import dataclass
from typing import Any

import msgspec

from roadrisk.errors import InputError
from roadrisk.intake import limits
from roadrisk.intake.uploads import Upload
from roadrisk.language import _
from roadrisk.store.project import FORMAT, Project, Said, StoreError, check_format, settings_of, with_settings

MANIFEST = "project.json"


@dataclass(frozen=True)
class _Version:
    format: int


@dataclass(frozen=True)
class _File:
    name: str
    path: str
    said: Said


@dataclass(frozen=True)
class _Manifest(_Version):
    name: str
    settings: dict[str, Any]
    files: list[_File]


def file_name(text: str) -> str:
    """Safe on any system, and never a path."""
    return re.sub(r"[^\w.()-]+", "_", text).strip("._")[-100:] or "file"


def export_project(project: Project) -> bytes:
    limits.check_unpacked(project.name, sum(len(upload.content) for upload in project.uploads))
    files = [
        _File(upload.name, f"files/{number}_{file_name(upload.name)}", Said(upload.answers, upload.sheets))
        for number, upload in enumerate(project.uploads, 1)
    ]
    manifest = msgspec.json.encode(_Manifest(FORMAT, project.name, settings_of(project), files))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(MANIFEST, msgspec.json.format(manifest))
        for file, upload in zip(files, project.uploads, strict=True):
            archive.writestr(file.path, upload.content)
    return packed.getvalue()


def is_project(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04") and content[30:].startswith(MANIFEST.encode())


def import_project(name: str, content: bytes) -> Project:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        limits.check_unpacked(name, sum(entry.file_size for entry in archive.infolist()))
        text = archive.read(MANIFEST)
        check_format(name, msgspec.json.decode(text, type=_Version).format)
        manifest = msgspec.json.decode(text, type=_Manifest)
        limits.check_unpacked(name, sum(archive.getinfo(file.path).file_size for file in manifest.files))
        uploads = [
            Upload(own.name, archive.read(own.path), own.said.answers, own.said.sheets) for own in manifest.files
        ]
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        msgspec.MsgspecError,
        LookupError,
        ValueError,
        OSError,
        EOFError,
        RuntimeError,
    ) as error:
        raise StoreError(
            _("{name} is damaged, or is not a roadrisk project. Export the project again.", name=name)
        ) from error
    return with_settings(Project(manifest.name, tuple(uploads)), manifest.settings)
