"""The readings of cases/clean.csv, written as many different people and programs would."""

import csv
import io
import random

import openpyxl
import pandas as pd

from tests.helpers import CASES

CLEAN = pd.read_csv(CASES / "clean.csv", parse_dates=["date", "laid"])
HEADERS = {
    "road": ["road", "Route", "Nom de la route", "Route ID"],
    "line": ["line", "Ligne", "Type de ligne", "Stripe type"],
    "date": ["date", "Date du relevé", "Survey_Date", "Date de mesure"],
    "rl": ["rl", "RL (mcd/m²/lx)", "Rétroréflexion", "retroreflexion [mcd.m-2.lx-1]", "RL moyen", "Retroreflectivity"],
    "laid": ["laid", "Date de pose", "Install date", "date d'application"],
}
LINES = [("centre", "edge"), ("Axe", "Rive"), ("AXIALE", "B.A.U."), ("Center line", "Edgeline"), ("axe", "bau")]
MOIS = "janv. févr. mars avril mai juin juil. août sept. oct. nov. déc.".split()  # noqa: SIM905
DATES = [
    *(
        lambda day, form=form: day.strftime(form)
        for form in "%F|%d/%m/%Y|%m/%d/%y|%d.%m.%Y|%d-%b-%y|%B %d, %Y|%Y%m%d|%A %d %B %Y|%FT08:15:00+02:00".split("|")  # noqa: SIM905
    ),
    lambda day: f"{day.day} {MOIS[day.month - 1]} {day.year}",
    lambda day: f"{day:%d/%m/%Y} à 9h30",
    lambda day: (day - pd.Timestamp("1899-12-30")).days,
]
POSITIONS = [
    lambda metres: {"position": metres},
    lambda metres: {"Chainage (m)": metres.astype(float)},
    lambda metres: {"Position (km)": metres / 1000},
    lambda metres: {"PK": metres / 1000},
    lambda metres: {"Milepost": (metres / 1609.344).round(4)},
    lambda metres: {"PR": metres.map(lambda own: f"{own // 1000}+{own % 1000:04d}")},
    lambda metres: {"Position": metres.map(lambda own: f"PR {own // 1000} + {own % 1000}")},
    lambda metres: {"Position": metres.map(lambda own: f"{own / 1000:.2f} km")},
    lambda metres: {"PR": metres // 1000, "Abscisse": metres % 1000},
    lambda metres: {"Point repère": (metres // 1000).map("51PR{}D".format), "Abs (m)": metres % 1000},
]


def workbook(sheets, merge=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in [list(rows), *rows.to_numpy().tolist()] if isinstance(rows, pd.DataFrame) else rows:
            sheet.append([None if pd.isna(cell) else cell for cell in row])
        for cells in merge:
            sheet.merge_cells(cells)
    book.save(packed := io.BytesIO())
    return packed.getvalue()


def respelt(seed):
    rng = random.Random(seed)
    in_workbook, date, named = (
        rng.random() < 0.25,
        rng.choice(DATES),
        {role: rng.choice(own) for role, own in HEADERS.items()},
    )
    if in_workbook and rng.random() < 0.5:
        date = pd.Timestamp.to_pydatetime
    rows = CLEAN.assign(
        road=[rng.choice(["N4", "RN 4", "N0004", "n 4", "R.N.4"]) for _ in CLEAN.index],
        line=CLEAN["line"].map(dict(zip(("centre", "edge"), rng.choice(LINES), strict=True))),
        laid=CLEAN["laid"].map(date).astype(object),
    )
    wide = rng.choice([None, None, ["line"], ["date"], ["line", "date"]])
    forms = ["%F", "%m/%d/%Y" if str(rows["laid"][0]).startswith("03/") else "%d/%m/%Y"]
    if wide:
        rows["road"], prefix = rows["road"][0], rng.choice(["RL ", "Rétroréflexion ", "rl_", ""])
        tags = rows.assign(date=rows["date"].dt.strftime(rng.choice(forms)))[wide].agg(" ".join, axis=1)
        rest = [name for name in rows if name not in (*wide, "rl")]
        rows = rows.assign(tag=prefix + tags).pivot(index=rest, columns="tag", values="rl").reset_index()
    if "date" in rows:
        rows["date"] = rows["date"].map(date).astype(object)
    rows = rows.assign(**rng.choice(POSITIONS)(rows.pop("position"))).rename(columns=named)
    rows = rows.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)

    case = rng.choice([str, str.upper, str.lower])
    header, body = [case(name) for name in rows], rows.astype(object).to_numpy().tolist()
    for extra in ([None] * len(header), header, [], ["Total", *[None] * (len(header) - 2), 12345]):
        if rng.random() < 0.3:
            body.insert(rng.randrange(1, len(body)), extra)
    above = rng.choice([[], [["Relevés de rétroréflexion"], []], [["Operator:", "van 2"], ["Checked, signed; sent"]]])
    units = [["mcd/m²/lx" if name == named["rl"] else None for name in rows]] * (not wide and rng.random() < 0.4)
    lines = [*above, header, *units, *body, *rng.choice([[], [[], ["Source: the inspection van of the district"]]])]
    return workbook({"Relevés": lines}) if in_workbook else _as_text(lines, rng)


def _as_text(lines, rng):
    separator, point, thousands = rng.choice(",;\t|"), rng.choice(".,"), rng.choice(["", "", " ", "\xa0"])

    def cell(value):
        if isinstance(value, float):
            return f"{value:,}".replace(",", thousands).replace(".", point)
        return value

    quoting, ending = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), rng.choice(["\n", "\r\n", "\r"])
    writer = csv.writer(text := io.StringIO(), delimiter=separator, quoting=quoting, lineterminator=ending)
    writer.writerows(map(cell, line) for line in lines)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
