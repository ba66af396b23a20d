"""Checks a real reply against openapi.yaml."""

import functools
import re
from urllib.parse import urlsplit

import jsonschema
import yaml
from service import ROOT

# Validating takes about a second a megabyte.
LARGEST_VALIDATED = 100_000


@functools.cache
def document():
    return yaml.load((ROOT / "openapi.yaml").read_text(), yaml.CSafeLoader)


def resolved(item):
    while "$ref" in item:
        item = functools.reduce(dict.get, item["$ref"].split("/")[1:], document())
    return item


def validate(value, schema):
    whole = {"components": document()["components"], **schema}
    jsonschema.Draft202012Validator(whole).validate(value)


def find_operation(method, path):
    paths = document()["paths"]
    for pattern in sorted(paths, key=lambda pattern: "{" in pattern):
        if re.fullmatch(re.sub(r"{\w+}", "[^/]+", pattern), urlsplit(path).path):
            return resolved(paths[pattern]).get(method.lower())
    return None


def check_reply(method, path, reply):
    operation = find_operation(method, path)
    if not operation:
        return
    responses = operation["responses"]
    response = responses.get(str(reply.status)) or responses.get("default")
    assert response, f"openapi.yaml has no {reply.status} for {method} {path}: {reply.body[:300]}"
    response = resolved(response)
    for name, header in response.get("headers", {}).items():
        assert name in reply.headers or not resolved(header).get("required"), f"no {name}"
    if not reply.body:
        return
    kind = reply.headers.get_content_type()
    assert kind in response.get("content", {}), f"openapi.yaml has no {kind} for {method} {path}"
    if kind.endswith("json") and len(reply.body) <= LARGEST_VALIDATED:
        validate(reply.json, response["content"][kind].get("schema", {}))
