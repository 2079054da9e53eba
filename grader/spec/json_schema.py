"""The JSON Schema of a spec, for editors. Run this module to write assignment.schema.json.

An editor sees YAML's own types, where the loader sees text: `1e-3` and `pi/2` are strings to it,
and a title may be a number. The schema accepts those, and leaves their meaning to the loader.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from msgspec import NODEFAULT, inspect

from grader.spec.schema import AssignmentKeys, ExerciseKeys, RandomKeys
from grader.tasks.api import Option
from grader.tasks.builtin.catalogue import TASKS

SCHEMA_FILE = Path(__file__).with_name("assignment.schema.json")

Schema = dict[str, Any]

_SCALAR: Schema = {"type": ["string", "number"]}
_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "le": "maximum"}
_TRUTH_WORDS = ["yes", "no", "on", "off"]  # strings in YAML 1.2
_ANNOTATIONS = ("description", "default")
_EACH = {
    "each": {"description": "A value for each student: [lowest, highest].", "type": "array"},
    "step": {"description": "Between the values of `each`.", **_SCALAR},
}
_ONE_OF = {"one_of": {"description": "Each student gets one of these.", "type": "array"}}
_VARYING = {
    "anyOf": [
        {"type": "object", "properties": keys, "required": [name], "additionalProperties": False}
        for name, keys in (("each", _EACH), ("one_of", _ONE_OF))
    ]
}


def _schema(kind: inspect.Type) -> Schema:
    match kind:
        case inspect.Metadata():
            return {**(kind.extra_json_schema or {}), **_schema(kind.type)}
        case inspect.UnionType():
            members = [_schema(member) for member in kind.types]
            distinct = [member for k, member in enumerate(members) if member not in members[:k]]
            return distinct[0] if len(distinct) == 1 else {"anyOf": distinct}
        case inspect.StructType():
            return _section(kind)
        case inspect.ListType():
            return {"type": "array", "items": _schema(kind.item_type)}
        case inspect.DictType():
            return {"type": "object", "additionalProperties": _schema(kind.value_type)}
        case inspect.LiteralType():
            return {"enum": list(kind.values)}
        case inspect.IntType() | inspect.FloatType():
            bounds = {word: getattr(kind, name) for name, word in _BOUNDS.items()}
            return _SCALAR | {word: bound for word, bound in bounds.items() if bound is not None}
        case inspect.StrType():
            return _SCALAR
        case inspect.BoolType():
            return {"enum": [True, False, *_TRUTH_WORDS]}
        case inspect.NoneType():
            return {"type": "null"}
    raise TypeError(f"the JSON Schema has no rule for {kind}")


def _section(kind: inspect.StructType) -> Schema:
    properties = {field.name: _schema(field.type) for field in kind.fields}
    for field in kind.fields:
        if field.default is not NODEFAULT and field.default:
            properties[field.name] = {**properties[field.name], "default": field.default}
    section: Schema = {"type": "object", "properties": properties}
    if required := [field.name for field in kind.fields if field.required]:
        section["required"] = required
    if kind.forbid_unknown_fields:
        section["additionalProperties"] = False
    if kind.cls is RandomKeys:  # `random: dh` is short for `random: {form: dh}`
        return {"anyOf": [section, properties["form"]]}
    if kind.cls is ExerciseKeys:
        built_in = [{"const": name, "description": task.summary} for name, task in TASKS.items()]
        custom = {"type": "string", "description": "A task from the file that `tasks` names."}
        properties["task"] = {"description": "What to compute.", "anyOf": [*built_in, custom]}
        properties["points"]["type"] = [*_SCALAR["type"], "array"]  # an option of link_points
        section["allOf"] = [_options_of(name) for name in TASKS]
    return section


def _option(option: Option) -> Schema:
    by_kind = {
        "numbers": {"type": "array", "items": _SCALAR},
        "text": _SCALAR,
        "texts": {"type": ["array", "string"]},
        "list": {"type": ["array", "number"]},
    }
    values = by_kind.get(option.kind, _SCALAR | {"exclusiveMinimum": 0})
    default = {} if option.default is None else {"default": option.default}
    chosen = {"enum": list(option.choices)} if option.choices else values
    return {"description": option.text, **chosen, **default}


def _options_of(task: str) -> Schema:
    options = {name: _option(option) for name, option in TASKS[task].options.items()}
    common = "|".join(ExerciseKeys.__struct_fields__)
    return {
        "if": {"properties": {"task": {"const": task}}, "required": ["task"]},
        "then": {
            "properties": options,
            "patternProperties": {f"^({common})$": True},
            "additionalProperties": False,
        },
    }


def _varying(schema: Schema) -> Schema:
    """`schema`, with `each` or `one_of` allowed in the place of any value within it."""
    inner = {key: value for key, value in schema.items() if key not in _ANNOTATIONS}
    for key in ("items", "additionalProperties"):
        if isinstance(inner.get(key), dict):
            inner[key] = _varying(inner[key])
    if "properties" in inner:
        inner["properties"] = {name: _varying(of) for name, of in inner["properties"].items()}
    members = inner.get("anyOf")
    members = [m for of in members for m in _varying(of)["anyOf"][:-1]] if members else [inner]
    annotations = {key: schema[key] for key in _ANNOTATIONS if key in schema}
    return {**annotations, "anyOf": [*members, {"$ref": "#/definitions/varying"}]}


def schema_text() -> str:
    header = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "kinegrade assignment"}
    body = _schema(inspect.type_info(AssignmentKeys))
    sections: Schema = body["properties"]
    for name in ("robots", "mechanisms"):
        sections[name]["additionalProperties"] = _varying(sections[name]["additionalProperties"])
    exercise = sections["exercises"]["items"]["properties"]
    if "at" in exercise:
        exercise["at"] = _varying(exercise["at"])
    schema = {**header, **body, "definitions": {"varying": _VARYING}}
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    SCHEMA_FILE.write_bytes(schema_text().encode())
