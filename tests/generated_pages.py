"""Writes the manual's pages that are made from the source: `python tests/generated_pages.py`."""

import ast
import textwrap
from pathlib import Path

from wemrules.runtime.warning_codes import check_files, listed_warnings

REFERENCE = Path(__file__).resolve().parents[1] / "docs" / "reference"
HEADINGS = {
    "inputs": "The rows that a result read",
    "days": "The days that it covers",
    "rules": "The rules that it used",
    "analysis": "Comparisons, statements and requirements",
    "facts": "Reading files",
    "language": "Formulas",
    "timeline": "Amendments",
    "checking": "What else `check` finds",
    "notices": "Notices",
    "receipts": "Receipts",
    "working": "Workings",
    "commands": "CSV output",
}


def wrapped(text):
    paragraphs = (" ".join(each.split()) for each in text.strip().split("\n\n"))
    return "\n\n".join(textwrap.fill(each, 120, break_on_hyphens=False) for each in paragraphs)


def warnings_page():
    groups = {name: {} for name in HEADINGS}
    for code, path in check_files().items():
        groups[path.parent.name][code] = ast.get_docstring(ast.parse(path.read_text(encoding="utf-8")))
    groups |= listed_warnings()
    yield "# Warnings"
    yield wrapped(
        "Each warning has a code that never changes. JSON and Python give it under `diagnostics`, and"
        " `--strict` names the codes that failed it. To say that a warning is meant,"
        " [acknowledge](account.md#warnings) its code."
    )
    for name, codes in groups.items():
        yield f"## {HEADINGS.get(name, name.capitalize())}"
        for code, text in codes.items():
            yield from (f"### `{code}`", wrapped(text))


PAGES = {"warnings.md": warnings_page}


def text_of(name):
    return "\n\n".join(["<!-- generated -->", *PAGES[name]()]) + "\n"


if __name__ == "__main__":
    for name in PAGES:
        (REFERENCE / name).write_text(text_of(name), encoding="utf-8")
