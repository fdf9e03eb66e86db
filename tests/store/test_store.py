import io
import json
import random
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from dataclasses import replace

import pytest

from roadrisk.errors import InputError
from roadrisk.intake import limits
from roadrisk.intake.table import Answers
from roadrisk.intake.uploads import Upload
from roadrisk.store.archive import export_project, import_project, is_project
from roadrisk.store.database import default_store
from roadrisk.store.project import Project, StoreError, changed

FIRST = Upload("../2023 =1+1.csv", bytes(range(256)) * 40, Answers(dates="day-first", columns=(("rl", "Rétro"),)))
SECOND = Upload("2024.xlsx", b"second").answered("Axe", given=(("road", "N4"),))
PROJECT = changed(Project("Côte d'Or; DROP", (FIRST, SECOND)), "policy.costs.repaint", (("edge", 620.5),))
WRITER = """
import os, time
from roadrisk.intake.uploads import Upload
from roadrisk.store import database
store, key = database.default_store(), 1
"""


def whole(project):
    return replace(project, key=None, revision=0)


@pytest.fixture
def store():
    default_store().create(PROJECT)
    return default_store()


def writer(code):
    return subprocess.Popen(
        [sys.executable, "-c", WRITER + code], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def test_looking_leaves_nothing_behind(home):
    assert (default_store().listing(), list(home.iterdir())) == ({}, [])


def test_a_project_comes_back_whole(store):
    store.put(1, "curves.limits.heading", 4)
    assert whole(store.load(1)) == changed(PROJECT, "curves.limits.heading", 4.0)
    assert store.listing() == {1: (PROJECT.name, 1)}


def test_the_same_file_twice_changes_nothing_and_a_namesake_is_kept(store):
    before = store.load(1)
    assert store.add(1, [Upload("copy.csv", FIRST.content)]) == ["copy.csv"]
    assert store.load(1) == before
    store.add(1, [Upload("2024.xlsx", b"third")])
    assert [upload.name for upload in store.load(1).uploads][1:] == ["2024.xlsx", "2024.xlsx (2)"]


def test_an_upload_can_be_taken_back_and_put_back(store):
    store.erase(1, FIRST.name)
    store.set_removed(1, FIRST.name, True)
    assert (store.load(1).uploads, store.load(1).removed) == ((SECOND,), (FIRST.name,))
    store.add(1, [Upload("again.csv", FIRST.content)])
    assert whole(store.load(1)) == PROJECT


def test_projects_keep_apart(store):
    other = store.create(PROJECT)
    assert store.listing()[other][0] == f"{PROJECT.name} (2)"
    store.put(other, "settings.clusters", 3)
    store.delete(other)
    assert whole(store.load(1)) == PROJECT
    with pytest.raises(StoreError, match="deleted"):
        store.put(other, "settings.clusters", 4)
    assert store.create(Project("New")) != other  # or an old link would open it


def test_export_and_import():
    packed = export_project(PROJECT)
    assert is_project(packed)
    assert import_project("p", packed) == PROJECT
    assert not any(".." in name for name in zipfile.ZipFile(io.BytesIO(packed)).namelist())


def with_manifest(change):
    with (
        zipfile.ZipFile(io.BytesIO(export_project(PROJECT))) as old,
        zipfile.ZipFile(packed := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            new.writestr(
                name, json.dumps(json.loads(old.read(name)) | change) if name == "project.json" else old.read(name)
            )
    return packed.getvalue()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": 99, "files": "anything"}, "newer roadrisk"),
        ({"files": [{"name": "a", "path": "gone", "said": {}}]}, "damaged"),
        ({"settings": {"settings.clusters": "many"}}, "settings.clusters"),
        ({"settings": {"settings.threshold": -1}}, "above 0"),
        ({"settings": {"uploads": []}}, "does not know"),
    ],
)
def test_a_bad_export_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        import_project("p", with_manifest(change))


def test_a_damaged_export_is_refused_or_whole(monkeypatch):
    packed, rng = export_project(PROJECT), random.Random(0)
    for _ in range(300):
        at = rng.randrange(len(packed))
        try:
            found = import_project("p", packed[:at] + rng.randbytes(2) + packed[at + 2 :])
        except InputError:
            continue
        assert found == PROJECT
    monkeypatch.setattr(limits, "MAX_UNPACKED", 5000)
    with pytest.raises(InputError, match="unpacks to"):
        import_project("p", packed)


@pytest.mark.parametrize("newer", [True, False])
def test_a_newer_or_foreign_database_is_refused_and_left_untouched(store, newer):
    with closing(sqlite3.connect(store.path)) as database:
        database.execute("PRAGMA user_version = 99")
    before = store.path.read_bytes() if newer else b"not a database" * 100
    store.path.write_bytes(before)
    for attempt in (store.listing, lambda: store.create(PROJECT), lambda: store.put(1, "settings.clusters", 2)):
        with pytest.raises(StoreError, match="newer roadrisk" if newer else "not a database"):
            attempt()
    assert store.path.read_bytes() == before


def test_a_kill_during_a_save_leaves_every_earlier_upload_whole(store):
    size = store.path.stat().st_size
    process = writer("""
add = database._add
def stall(*arguments):
    add(*arguments)
    print("written, not committed", flush=True)
    time.sleep(60)
database._add = stall
store.add(key, [Upload("big.csv", os.urandom(30_000_000))])
""")
    assert process.stdout.readline() == "written, not committed\n"
    process.kill()
    process.communicate()
    assert store.path.stat().st_size > size + 10_000_000  # the save was under way in the file itself
    assert whole(store.load(1)) == PROJECT
    assert store.add(1, [Upload("later.csv", b"later")]) == []


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on file size to fill the disk with")
def test_a_full_disk_gives_a_message_and_leaves_every_earlier_upload_whole(store):
    output, _ = writer("""
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))
try:
    store.add(key, [Upload("small.csv", b"fits"), Upload("big.csv", os.urandom(5_000_000))])
except database.StoreError as problem:
    print(problem)
""").communicate()
    assert "Check that the disk has room" in output
    assert whole(store.load(1)) == PROJECT


def test_two_writers_at_once_both_keep_everything(store):
    code = """
print("ready", flush=True)
for number in range(25):
    store.add(key, [Upload("same name.csv", b"{0} %d" % number * 9999), Upload("both.csv", b"%d" % number)])
    store.put(key, "policy.costs.{0}", number)
"""
    writers = [writer(code.format(name)) for name in ("setup", "shutdown")]
    assert [process.communicate()[0] for process in writers] == ["ready\n"] * 2
    project = store.load(1)
    assert project.uploads[:2] == PROJECT.uploads
    assert len({upload.name for upload in project.uploads}) == len({upload.content for upload in project.uploads}) == 77
    assert (project.policy.costs.setup, project.policy.costs.shutdown) == (24, 24)
