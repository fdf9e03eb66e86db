"""What columns, lines and roads are called, in English and in French."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from roadrisk.errors import InputError, Question
from roadrisk.intake.table import Answers, Table

# Each role's names, folded, the surest first.
CAMPAIGN_COLUMNS = {
    "position": "position, chainage, pr abscisse, milepost, mile post, pk, km, pr, distance",
    "offset": "offset, abscisse, abs",
    "segment": "segment, segment id, section, section id, troncon, id troncon",
    "date": "date, survey date, inspection date, reading date, measurement date, date du releve, date releve, "
    "date de mesure, date mesure, date d inspection, timestamp, year, annee",
    "rl": "rl, rl mean, rl avg, rl average, mean rl, average rl, rl moyen, rl moyenne, rl moy, "
    "retroreflectivity, retroreflection, retroreflexion, retroreflectivite, reading",
    "road": "road, route, road name, road id, route id, highway",
    "direction": "direction, sens",
    "department": "department, departement, dep pr, dept",
    "line": "line, ligne, line type, stripe type, type de ligne",
    "laid": "laid, laying date, date laid, laid date, install date, installation date, paint date, "
    "date de pose, date pose, pose, date d application",
    "product": "product, produit, paint, paint product, material, peinture",
    "lat": "lat, latitude",
    "lon": "lon, longitude, lng, long",
    "simulated": "simulated",
}
LIFETIME_COLUMNS = {
    "lower": "lower, lower bound, left, from, borne inferieure",
    "upper": "upper, upper bound, right, to, borne superieure",
    "count": "count, counts, n, number, frequency, freq, weight, effectif, nombre",
    "laid": CAMPAIGN_COLUMNS["laid"],
    "simulated": "simulated",
}
COMPONENT_COLUMNS = {
    "name": "name, component, nom, composant, line, ligne",
    "scale": "scale, alpha, eta, echelle",
    "shape": "shape, beta, forme",
    "preventive_cost": "preventive cost, cp, cout preventif, repaint cost",
    "corrective_cost": "corrective cost, cc, cout correctif, failure cost",
    "age": "age, repaint age",
    "system": "system, systeme, cluster",
    "sites": "sites, chantiers",
    "block": "block, bloc, structure",
    "critical": "critical, critique",
    "shutdown_cost": "shutdown cost, cout d arret",
    "simulated": "simulated",
}
PLACE_COLUMNS = {
    "x": "x, easting, east, pos x, position x",
    "y": "y, northing, north, pos y, position y",
    "lat": CAMPAIGN_COLUMNS["lat"],
    "lon": CAMPAIGN_COLUMNS["lon"],
    "simulated": "simulated",
}
PASS_COLUMNS = PLACE_COLUMNS | {
    "pass_id": "pass id, pass, passage, id passage, trajectoire, trajectory, lap number, lap, run, run id, trip, id",
    "time": "time, temps, t, timestamp, utc, utc time, gps time, datetime, date time, horodatage, heure, elapsed time",
    "speed": "speed, vitesse, v, velocity, gps speed",
    "acceleration": "lateral acceleration, acceleration laterale, lateral acc, lateral accel, lat acc, lat accel, "
    "acc lat, accel lat, a lat, g lat, lat g, lateral g, ay, acc y, accel y, gamma t, acceleration",
    "bend": "bend, curve, virage, courbe",
}
_LINES = {
    "centre": "centre, center, centre line, center line, axe, axiale, ligne axiale, bcl",
    "edge": "edge, edge line, hard shoulder, emergency line, rive, ligne de rive, bau",
    "median": "median, median line, median strip, median strip line, tpc, terre plein central, msl",
}
_UNITS = {
    "m": "m metre metres meter meters",
    "km": "km pk kilometre kilometres kilometer kilometers",
    "mi": "mi mile miles milepost",
}
_TIME_UNITS = {
    "hours": "hours heures",
    "days": "days jours",
    "weeks": "weeks semaines",
    "months": "months mois",
    "years": "years ans annees",
}
_UNIT_WORDS = " ".join(["m km mi miles metres meters deg mcd.* s ms mps ms2 mps2 kmh kph mph g", *_TIME_UNITS.values()])
_UNIT_SUFFIX = re.compile(rf"( (en|in))? (m s|m s2|km h|{_UNIT_WORDS.replace(' ', '|')})$")


def fold(text: str) -> str:
    """Lower case, without accents or punctuation."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", plain.casefold()))


def _keys(names: str) -> list[str]:
    return names.replace(" ", "").split(",")


def _spellings(header: str) -> set[str]:
    """A header as it stands, and without its unit."""
    bare = fold(re.sub(r"\s*[(\[].*", "", header))
    return {name.replace(" ", "") for name in (fold(header), bare, _UNIT_SUFFIX.sub("", bare))}


def guess_columns(headers: Iterable[str], known: Mapping[str, str]) -> dict[str, list[str]]:
    """For each role, the headers that bear its surest name present: one, unless the file is ambiguous."""
    spellings = {header: _spellings(header) for header in headers}
    guesses = {}
    for role, names in known.items():
        for key in _keys(names):
            if matches := [header for header, spelt in spellings.items() if key in spelt]:
                guesses[role] = matches
                break
    return guesses


def assign_columns(table: Table, known: Mapping[str, str], answers: Answers) -> dict[str, str]:
    """Role to header: the user's choices first, then the names that are recognised."""
    chosen = {}
    for role, header in answers.columns:
        if role not in known:
            raise InputError(f'"{role}" is not a column that roadrisk reads. Choose from: {", ".join(known)}.')
        alike = [name for name in table.columns if header and fold(name) == fold(header)]
        if header and header not in table.columns and len(alike) != 1:
            raise Question(f'{table.name} has no column "{header}". {list_columns(table)}', "columns")
        chosen[role] = header if header in table.columns or not header else alike[0]
    taken = [header for header in chosen.values() if header]
    if twice := [header for header in taken if taken.count(header) > 1]:
        raise Question(f'{table.name}: column "{twice[0]}" is chosen twice. Give it one role.', "columns")
    free = [header for header in table.columns if header not in taken]
    for role, matches in guess_columns(free, known).items():
        if role not in chosen and len(matches) > 1:
            raise Question(
                f'{table.name}: both "{matches[0]}" and "{matches[1]}" could be the {role} column. Say which to use.',
                "columns",
            )
        chosen.setdefault(role, matches[0])
    return {role: header for role, header in chosen.items() if header}


def require(table: Table, roles: Mapping[str, str], needed: Iterable[str]) -> None:
    if lacking := [role for role in needed if role not in roles]:
        raise Question(
            f"{table.name}: no column was recognised as {' or as '.join(lacking)}. {list_columns(table)} "
            "Say which is which, or rename them as in the template.",
            "columns",
        )


def list_columns(table: Table) -> str:
    shown = ", ".join(f'"{header[:40]}"' for header in list(table.columns)[:20])
    return f"Its columns are {shown}{', …' if len(table.columns) > 20 else '.'}"


def unit_in(header: str) -> str | None:
    """The unit of length that a header names, if any."""
    return _named_unit(header, _UNITS)


def time_unit_in(header: str) -> str | None:
    return _named_unit(header, _TIME_UNITS)


def _named_unit(header: str, units: Mapping[str, str]) -> str | None:
    words = set(fold(header).split())
    return next((unit for unit, names in units.items() if words & set(names.split())), None)


def line_name(text: str) -> str:
    """centre, edge or median for the names that mean them; any other name as typed."""
    key = fold(text).replace(" ", "")
    return next((line for line, names in _LINES.items() if key in _keys(names)), text)


def same_name_key(text: str) -> str:
    """Equal for spellings of one road, direction or line: N4, RN 4 and n0004."""
    key = unicodedata.normalize("NFC", " ".join(text.casefold().split()))
    numbered = re.fullmatch(r"(?:r ?(?=[nd]))?([a-z]{1,2}) ?0*(\d+)( \(.*\))?", key)
    return "".join(part or "" for part in numbered.groups()) if numbered else key
