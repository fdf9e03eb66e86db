"""Where the dashboard's scripts and examples are, in a checkout and in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent

SIMULATED_N4 = APP_FOLDER / "data" / "n4_simulated.csv"
SAMPLE_UPLOAD = APP_FOLDER / "data" / "sample_upload_simulated.csv"
NAJEH_STUDY = APP_FOLDER / "data" / "najeh_2023.csv"
RN4_STUDY = APP_FOLDER / "data" / "rn4_2008_2012.csv"
BEND = APP_FOLDER / "data" / "simulated_bend.csv"
BEND_CENTRE_LINE = APP_FOLDER / "data" / "simulated_bend_centre_line.csv"
NEW_PASSES = APP_FOLDER / "data" / "simulated_new_passes.csv"
