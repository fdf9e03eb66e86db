"""Install roadrisk in .venv, then start it.

python3 run.py [ARGS]        the dashboard, or any roadrisk command
python3 run.py test [ARGS]   the tests
python3 run.py lint          ruff on all code and mypy on the source
python3 run.py bench NAME    benchmarks/NAME.py, in .venv-peers with the libraries it is compared to
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent


def install(requirements: str, folder: str = ".venv") -> str:
    """Return the environment's Python. Installs once per change of requirements, so later starts need no network."""
    python = str(ROOT / folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    sources = [ROOT / "pyproject.toml", ROOT / requirements, *sorted(ROOT.glob("requirements*.txt"))]
    digest = hashlib.sha256(bytes(ROOT) + b"".join(path.read_bytes() for path in sources)).hexdigest()
    stamp = ROOT / folder / f"{Path(requirements).name}.installed"
    if stamp.exists() and stamp.read_text() == digest:
        return python
    print(f"Installing roadrisk in {folder}. This takes a minute or two, once.", file=sys.stderr, flush=True)
    try:
        venv.create(ROOT / folder, with_pip=True)
        pip = [python, "-m", "pip", "install", "--quiet", "-r", requirements, "-e", "."]
        subprocess.run(pip, cwd=ROOT, check=True, stdout=sys.stderr)
    except subprocess.CalledProcessError:
        sys.exit("The installation failed; the lines above say why. The first run needs the internet.")
    stamp.write_text(digest)
    return python


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        return subprocess.call([install("requirements-dev.txt"), "-m", "pytest", *arguments[1:]], cwd=ROOT)
    if arguments == ["lint"]:
        python, checks = install("requirements-dev.txt"), [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]]
        return max(abs(subprocess.call([python, "-m", *check], cwd=ROOT)) for check in checks)
    if arguments[:1] == ["bench"] and len(arguments) > 1:
        python = install("benchmarks/requirements.txt", ".venv-peers")
        return subprocess.call([python, "-m", f"benchmarks.{arguments[1]}", *arguments[2:]], cwd=ROOT)
    return subprocess.call([install("requirements.txt"), "-m", "roadrisk", *arguments])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("roadrisk needs Python 3.11 or later.")
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
