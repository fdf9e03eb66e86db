import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Workers share the cores already, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, max_examples=60, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """No test may touch the projects of whoever runs it."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ROADRISK_HOME", str(folder))
    return folder


def _unavailable(reason):
    """A user's machine may lack it; CI may not."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def public_data():
    folder = os.environ.get("ROADRISK_PUBLIC_DATA")
    if not folder or not Path(folder).is_dir():
        _unavailable("ROADRISK_PUBLIC_DATA does not name the folder of public data")
    return Path(folder).resolve()


@pytest.fixture(scope="module")
def browser():
    if not shutil.which("chromium"):
        _unavailable("there is no chromium on PATH")
    from tests.browser import chromium

    with chromium() as opened:
        yield opened
