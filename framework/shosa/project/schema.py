"""The JSON Schema of a project file, for editors."""

from copy import deepcopy
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from shosa.checks import InputModel, Registry
from shosa.checks.common import as_list
from shosa.project.document import PROJECT_FORMAT, ProjectTable

_USE: dict[str, Any] = {"type": "object", "properties": {"use": {"type": "string"}}, "required": ["use"]}
_RESULT = {
    "type": "object",
    "properties": {"result": {"type": "string"}},
    "required": ["result"],
    "additionalProperties": False,
}


class _Lenient(GenerateJsonSchema):
    """A plugin's own type that has no schema accepts anything, and does not spoil the rest."""

    ignored_warning_kinds = GenerateJsonSchema.ignored_warning_kinds | {"non-serializable-default"}

    def handle_invalid_for_json_schema(self, schema: Any, error_info: str) -> dict[str, Any]:
        return {}

    def function_before_schema(self, schema: Any) -> dict[str, Any]:
        found = super().function_before_schema(schema)
        takes_one = schema["function"]["function"] is as_list and "items" in found
        return {"anyOf": [found, deepcopy(found["items"])]} if takes_one else found


def project_schema(*, registry: Registry | None = None) -> dict[str, Any]:
    """Covers the installed checks. It guides typing; only a run checks units, ranges and files."""
    registry = registry or Registry()
    models = {id: registry.check(id).inputs for id in registry.check_ids}
    tables: list[type[InputModel]] = [ProjectTable, *models.values()]
    references, top = models_json_schema([(table, "validation") for table in tables], schema_generator=_Lenient)
    definitions = top["$defs"]
    for definition in definitions.values():
        _allow_references(definition)
    own_keys = {"id": {"type": "string"}, "title": {"type": "string"}, "check": {"enum": list(models)}}
    cases = []
    for id, model in models.items():
        inputs = definitions[references[model, "validation"]["$ref"].rpartition("/")[2]]
        # With `use`, the required keys may stand in the definition.
        then = inputs | {"properties": inputs.get("properties", {}) | own_keys | _USE["properties"]}
        then["anyOf"] = [{"required": then.pop("required", [])}, {"required": ["use"]}]
        cases.append({"if": {"properties": {"check": {"const": id}}, "required": ["check"]}, "then": then})
    return {
        "$schema": GenerateJsonSchema.schema_dialect,
        "title": "Shosa project file",
        "type": "object",
        "properties": {
            "format": {"const": PROJECT_FORMAT},
            "project": references[ProjectTable, "validation"],
            "define": {"type": "object", "additionalProperties": {"type": "object"}},
            "checks": {
                "type": "array",
                "minItems": 1,
                "items": {"type": "object", "properties": own_keys, "required": ["id"], "allOf": cases},
            },
        },
        "required": ["format", "project", "checks"],
        "additionalProperties": False,
        "$defs": definitions | {"reference": {"anyOf": [_USE, _RESULT]}},
    }


def _allow_references(schema: Any) -> None:
    """Let `{ use }` or `{ result }` stand for any value or item."""
    if isinstance(schema, list):
        for item in schema:
            _allow_references(item)
    if not isinstance(schema, dict):
        return
    _allow_references(schema.get("anyOf"))
    slots = [(schema["properties"], key) for key in schema.get("properties", ())]
    slots += [(schema["prefixItems"], index) for index in range(len(schema.get("prefixItems", ())))]
    slots += [(schema, "items")] if "items" in schema else []
    for holder, key in slots:
        if isinstance(inner := holder[key], dict):
            inner = deepcopy(inner)
            _allow_references(inner)
            notes = {name: inner.pop(name) for name in ("title", "description", "default") if name in inner}
            holder[key] = notes | {"anyOf": [inner, {"$ref": "#/$defs/reference"}]}
