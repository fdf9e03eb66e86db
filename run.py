"""Install roadrisk in .venv, then start it.

python3 run.py [ARGS]        the dashboard, or any roadrisk command
python3 run.py test [ARGS]   the tests
python3 run.py lint          ruff on all code and mypy on the source
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def install(requirements: str) -> None:
    """Install once per change of the requirements, so that later starts need no network."""
    sources = [ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    digest = hashlib.sha256(bytes(ROOT) + b"".join(path.read_bytes() for path in sources)).hexdigest()
    stamp = ENVIRONMENT / f"{requirements}.installed"
    if stamp.exists() and stamp.read_text() == digest:
        return
    print("Installing roadrisk in .venv. This takes a minute or two, once.", file=sys.stderr, flush=True)
    try:
        venv.create(ENVIRONMENT, with_pip=True)
        pip = [PYTHON, "-m", "pip", "install", "--quiet", "-r", requirements, "-e", "."]
        subprocess.run(pip, cwd=ROOT, check=True, stdout=sys.stderr)
    except subprocess.CalledProcessError:
        sys.exit("The installation failed; the lines above say why. The first run needs the internet.")
    stamp.write_text(digest)


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install("requirements-dev.txt")
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    if arguments == ["lint"]:
        install("requirements-dev.txt")
        checks = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]]
        return max(abs(subprocess.call([PYTHON, "-m", *check], cwd=ROOT)) for check in checks)
    install("requirements.txt")
    return subprocess.call([PYTHON, "-m", "roadrisk", *arguments])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("roadrisk needs Python 3.11 or later.")
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
