"""The OpenAPI document as a page: no script, so it suits the content policy and screen readers."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.http import require_safe

from .endpoints import api

Schema = Mapping[str, Any]


class Member(NamedTuple):
    name: str
    kind: str
    description: SafeString


@login_not_required
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    return render(request, "board/api_reference.html", {"operations": _operations()})


@cache
def _operations() -> list[dict[str, Any]]:
    document = api.get_openapi_schema()
    shapes = document["components"]["schemas"]

    def body(part: Schema | None) -> list[Member]:
        return list(_members(part["content"]["application/json"]["schema"], shapes)) if part else []

    return [
        {
            "id": operation["operationId"],
            "method": method.upper(),
            "path": path,
            "summary": operation["summary"],
            "description": _prose(operation["description"]),
            "tables": {
                "Query parameters": [
                    Member(p["name"], _kind(p["schema"], shapes), _prose(p.get("description", "")))
                    for p in operation["parameters"]
                ],
                "Body, as JSON": body(operation.get("requestBody")),
                "Answer": body(operation["responses"][200]),
            },
        }
        for path, methods in document["paths"].items()
        for method, operation in methods.items()
    ]


def _resolve(schema: Schema, shapes: Schema) -> Schema:
    """The schema behind a reference or an "or null"."""
    schema = (schema.get("anyOf") or schema.get("allOf") or [schema])[0]
    return shapes[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


def _members(schema: Schema, shapes: Schema, prefix: str = "") -> Iterator[Member]:
    """An object's fields, and those of the objects inside it, by their paths."""
    for name, member in _resolve(schema, shapes).get("properties", {}).items():
        yield Member(prefix + name, _kind(member, shapes), _prose(member.get("description", "")))
        if items := member.get("items"):
            yield from _members(items, shapes, f"{prefix}{name}[].")
        else:
            yield from _members(member, shapes, f"{prefix}{name}.")


def _kind(schema: Schema, shapes: Schema) -> str:
    shape = _resolve(schema, shapes)
    if "enum" in shape:
        kind = " | ".join(shape["enum"])
    elif "items" in shape:
        kind = f"list of {_kind(shape['items'], shapes)}"
    elif isinstance(values := shape.get("additionalProperties"), dict):
        kind = f"map to {_kind(values, shapes)}"
    else:
        kind = shape.get("format", shape["type"])
    if shape.get("maximum", 10**9) < 10**9:
        kind += f", {shape['minimum']} to {shape['maximum']}"
    if "anyOf" in schema:
        kind += " or null"
    return f"{kind} (default {schema['default']})" if schema.get("default") else kind


def _prose(text: str) -> SafeString:
    return mark_safe(re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text)))
