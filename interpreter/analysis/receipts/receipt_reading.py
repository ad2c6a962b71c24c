"""Reads a receipt as data that may have been damaged or written by anyone."""

import inspect
import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ...language import limits
from ...language.diagnostics import WemrulesError, choose_from, refusal
from ...runtime.options import either, option
from ...timeline.loading.shipped import named_rulebooks
from .inputs import FACT_SETS, FILES, NOTICES, OPTION_FILES, OPTIONS, PATH_LISTS
from .receipt import FORMATS, TOOL, Receipt
from .replayable import QUESTIONS, public_function

RULE_OPTIONS = ("rules_at", "known_at", "without", "readings")
Test = Callable[[Any], bool]


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and "\0" not in value and not any("\ud800" <= c <= "\udfff" for c in value)


def _is_list(value: Any) -> bool:
    return isinstance(value, list) and all(map(_is_text, value))


def _is_texts(value: Any) -> bool:
    return _is_text(value) or _is_list(value)


def _mapping_of(test: Test) -> Test:
    return lambda value: isinstance(value, dict) and all(_is_text(k) and test(v) for k, v in value.items())


_FIELDS: Mapping[str, Test] = {
    "version": _is_text,
    "command": _is_text,
    "options": _mapping_of(lambda _: True),
    "paths": _mapping_of(_is_texts),
    "rules": _mapping_of(_is_text),
    "provisions": _mapping_of(_mapping_of(_is_text)),
    "facts": _mapping_of(_is_text),
    "inputs": _mapping_of(_is_text),
    "result": lambda value: _mapping_of(_is_text)(value) and value.keys() == {"sha256", "exact"},
    "outputs": _mapping_of(_is_text),
}
# Every other option is a flag, or text.
_SHAPES: Mapping[str, Test] = {
    **dict.fromkeys(("by", "without", "amounts", "readings"), _is_texts),
    **dict.fromkeys(("only", "vary"), _mapping_of(_is_texts)),
    OPTIONS: _is_list,
}


def load_receipt(path: Path, folder: Path | None) -> Receipt:
    try:
        if path.exists() and not path.is_file():
            raise refusal(f"{path} is not a file")
        if path.stat().st_size > limits.YAML_BYTES:
            raise refusal(f"{path} is larger than the limit of {limits.YAML_BYTES:,} bytes")
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise refusal(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError):
        raise _not_a_receipt(str(path), "it is not JSON") from None
    return read_receipt(document, str(path), folder or path.resolve().parent)


def read_receipt(document: Any, name: str, folder: Path) -> Receipt:
    if not isinstance(document, Mapping) or document.get("tool") != TOOL or "format" not in document:
        raise _not_a_receipt(name, f"it does not give its format and name {TOOL} as its tool")
    if type(document["format"]) is not int or document["format"] not in FORMATS:
        hint = f"this release reads formats up to {FORMATS[-1]}; a later format needs a later release"
        raise refusal(f"{name} has the unknown receipt format {document['format']!r}", hint=hint)
    fields: dict[str, Any] = {field: document.get(field) for field in _FIELDS}
    if document["format"] == 1:
        fields["outputs"] = {}
    for field, is_sound in _FIELDS.items():
        if not is_sound(fields[field]):
            raise _not_a_receipt(name, f"its `{field}` is missing or damaged")
    _check_question(document, name)
    fields["paths"] = {
        key: folder / path if isinstance(path, str) else [folder / each for each in path]
        for key, path in document["paths"].items()
    }
    fields["options"] = dict(fields["options"])
    if (book := fields["options"].pop("rulebook", None)) is not None:
        if book not in named_rulebooks():
            raise refusal(f"{name} names the rulebook {book!r}, which this release does not ship")
        fields["paths"]["rulebook"] = named_rulebooks()[book]
    fields["outputs"] = {folder / path: digest for path, digest in fields["outputs"].items()}
    return Receipt(**fields, format=document["format"])


def _check_question(document: Mapping[str, Any], name: str) -> None:
    command, options, paths = document["command"], document["options"], document["paths"]
    if command not in QUESTIONS:
        hint = choose_from("", QUESTIONS)
        raise refusal(f"{name} records `{command}`, which is not a question that can be verified", hint=hint)
    parameters = inspect.signature(public_function(command)).parameters
    takes = ["rulebook", NOTICES, *PATH_LISTS, *(name for name in (*FACT_SETS, *FILES) if name in parameters)]
    if OPTIONS in parameters:
        takes.append(OPTION_FILES)
    for key, path in paths.items():
        if (
            key not in takes
            or key in options
            or isinstance(path, list) != (key in (*PATH_LISTS, OPTION_FILES))
        ):
            raise _not_a_receipt(name, f"{command} takes no such path as its `{key}`")
    for key, value in options.items():
        if key in (*FACT_SETS, "rules") or key not in (*parameters, *RULE_OPTIONS, "rulebook"):
            raise _not_a_receipt(name, f"{command} has no option `{key}`")
        is_flag = key in parameters and isinstance(parameters[key].default, bool)
        if not (isinstance(value, bool) if is_flag else _SHAPES.get(key, _is_text)(value)):
            raise _not_a_receipt(name, f"its option `{key}` is damaged")
    if options.get(OPTIONS, []).count("") != len(paths.get(OPTION_FILES, ())):
        raise _not_a_receipt(name, f"its option `{OPTIONS}` is damaged")
    for key, parameter in parameters.items():
        if parameter.default is parameter.empty and key not in (*options, *paths):
            raise _not_a_receipt(name, f"it does not give the `{key}` that {command} needs")


def _not_a_receipt(name: str, why: str) -> WemrulesError:
    writer = either(command=option("receipt", "FILE"), python="`Receipt.write`, after `with_receipt`")
    return refusal(f"{name} is not a usable receipt: {why}", hint=f"a receipt is written by {writer}")
