"""The API's OpenAPI document, which is also what each request is checked against."""

import json
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import yaml

from ....language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal

_MOST_FAULTS = 20
_FILES = "rulebook", "corrections", "notices"


@cache
def openapi_document() -> str:
    return json.dumps(yaml.safe_load(Path(__file__).with_name("openapi.yaml").read_bytes()), indent=2)


def read_arguments(endpoint: str, body: bytes) -> dict[str, Any]:
    try:
        # A Decimal is of no type that the document allows, so it is refused at its place.
        given: dict[str, Any] = json.loads(
            body, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_without_repeats
        )
        json.dumps(given, ensure_ascii=False, default=str).encode()  # refuses half of a surrogate pair
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise refusal(f"the body cannot be read as JSON: {error}") from None
    if faults := list(islice(_faults(endpoint, given), _MOST_FAULTS)):
        raise WemrulesError(*faults)
    return given


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = {}
    for name, value in pairs:
        if name in found:
            raise refusal(f"the body gives '{name}' twice")
        found[name] = value
    return found


def _faults(endpoint: str, given: object) -> Iterator[Diagnostic]:
    from jsonschema import Draft202012Validator

    schema = json.loads(openapi_document())["components"]["schemas"][f"{endpoint.title()}Request"]
    for error in Draft202012Validator(schema).iter_errors(given):
        where = error.json_path.removeprefix("$").removeprefix(".") or "the body"
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            for name in (name for name in error.instance if name not in known):
                hint = f"no argument is a path; start `serve` with --{name}" if name in _FILES else ""
                yield Diagnostic(f"{where} takes no '{name}'", hint=hint or choose_from(name, known))
        elif error.validator == "required":
            missing = (name for name in error.validator_value if name not in error.instance)
            yield from (Diagnostic(f"{where} needs '{name}'") for name in missing)
        else:
            yield Diagnostic(f"{where} must be {error.schema['description']}")
