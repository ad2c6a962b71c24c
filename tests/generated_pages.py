"""Writes the manual's pages that are made from the source: `python tests/generated_pages.py`."""

import ast
import inspect
import re
import textwrap
from collections import Counter
from functools import cached_property
from pathlib import Path

import click
import wemrules
from wemrules.commands import cli
from wemrules.language.calendar import as_date, instant_text
from wemrules.language.reads import reads
from wemrules.runtime.warning_codes import check_files, listed_warnings
from wemrules.timeline.loading.register import register_of
from wemrules.timeline.model import clause_order
from wemrules.timeline.resolving.expectations import expectations_of
from wemrules.timeline.resolving.titles import titles_of
from wemrules.timeline.selection import timeline_of

DOCS = Path(__file__).resolve().parents[1] / "docs"
MARK = "<!-- generated -->"
SHARED_BY = 4  # an option that so many commands have is described once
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


def table(headings, rows):
    lines = [headings, *([" ".join(cell.split()).replace("|", r"\|") for cell in row] for row in rows)]
    lines = ["| " + " | ".join(line) + " |" for line in lines]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def code_list(names):
    return ", ".join(f"`{name}`" for name in names)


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


def options_of(context):
    """Each option as it is typed, with its help."""
    options = (each for each in context.command.params if isinstance(each, click.Option))
    records = filter(None, (each.get_help_record(context) for each in options))
    return [(typed.replace("|", "/"), meaning) for typed, meaning in records]


def commands_page():
    top = click.Context(cli, info_name="wemrules")
    contexts = {name: click.Context(cli.get_command(top, name), top, name) for name in cli.list_commands(top)}
    uses = Counter(option for each in contexts.values() for option in options_of(each))
    shared = [option for option, count in uses.items() if count >= SHARED_BY]
    yield "# Commands"
    yield wrapped(cli.help)
    yield "See also [Questions and results](results.md)."
    yield table(
        ["Command", "Does"],
        ([f"[`{name}`](#{name})", each.command.get_short_help_str(200)] for name, each in contexts.items()),
    )
    yield "## Options"
    yield table(["Option", "Meaning"], ([f"`{typed}`", meaning] for typed, meaning in shared))
    for name, context in contexts.items():
        command, options = context.command, options_of(context)
        yield f"## `{name}`"
        yield f"```text\n{context.command_path} {' '.join(command.collect_usage_pieces(context))}\n```"
        yield wrapped(f"{command.help}\n\n{command.epilog or ''}")
        if own := [each for each in options if each not in shared]:
            yield table(["Option", "Meaning"], ([f"`{typed}`", meaning] for typed, meaning in own))
        if common := [each[0].split()[0] for each in options if each in shared]:
            yield wrapped(f"[Shared options](#options): {code_list(common)}.")
        if (DOCS / "reference" / f"{name}.md").exists():
            yield f"[More about `{name}`]({name}.md)."


def documented(thing):
    """A docstring, with each section such as `Args:` as a list."""
    for paragraph in inspect.getdoc(thing).split("\n\n"):
        heading, _, body = paragraph.partition("\n")
        if re.fullmatch(r"\w+:", heading):
            items = (" ".join(each.split()) for each in re.split(r"\n(?=\S)", textwrap.dedent(body)))
            yield heading
            yield "\n".join("- " + re.sub(r"^(\w+):", r"`\1`:", item) for item in items)
        else:
            yield wrapped(paragraph)


def call_text(name, function):
    """Without annotations, which name private modules and differ between versions of Python."""
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return f"{name}{inspect.Signature(bare)}"


def members(kind):
    for name, member in inspect.getmembers(kind):
        if name.startswith("_") or any(hasattr(builtin, name) for builtin in (list, Exception)):
            continue
        if inspect.isfunction(member):
            name = call_text(name, member)
        elif not isinstance(member, property | cached_property):
            continue
        if member.__doc__:
            yield f"- `{name}`: {' '.join(member.__doc__.split())}"
        else:
            yield f"- `{name}`"


def python_page():
    public = {name: getattr(wemrules, name) for name in sorted(wemrules.__all__)}
    yield "# Python API"
    yield "Every public name of `wemrules`. [Using Python](../guides/python.md) has an example."
    for heading, is_wanted in (("Functions", inspect.isfunction), ("Classes", inspect.isclass)):
        yield f"## {heading}"
        for name, thing in public.items():
            if not is_wanted(thing):
                continue
            yield f"### `{name}`"
            if inspect.isfunction(thing) or thing in (wemrules.Rules, wemrules.Facts):
                call = textwrap.fill(call_text(name, thing), 90, subsequent_indent="    ")
                yield f"```python\n{call}\n```"
            yield from documented(thing)
            if inspect.isclass(thing) and (listed := list(members(thing))):
                yield from ("Methods and properties:", "\n".join(listed))


def definitions(timeline):
    """Each formula's name, with its rulebook and definition in each era that has it, in clause order."""
    found = {}
    for era in range(timeline.era_at(2**61) + 1):
        book = timeline.book(era)
        held = (each.wording for each in book.provisions.values() if each.in_force)
        names = [formula.name for wording in held for formula in wording.formulas]
        for name, definition in book.reachable(names).items():
            if name in names:
                found.setdefault(name, []).append((book, definition))
    return dict(sorted(found.items(), key=lambda item: clause_order(item[1][-1][0].version(item[0]).clause)))


def keys_text(definition, schema):
    return ", ".join(schema.key_of(each) for each in definition.signature[:-1])


def main_formulas(timeline, *, requirements):
    """The amount that each clause number stands for, or else every requirement."""
    for name, eras in definitions(timeline).items():
        book, definition = eras[-1]
        version = book.version(name)
        if requirements != (definition.declared.text == "requirement"):
            continue
        if requirements or version.formulas[0].name == name:
            used = [(rules, *item) for rules, _ in eras for item in rules.reachable([name]).items()]
            tables = {table for _, _, each in used for table in reads(each).tables}
            authors = {rules.version(part).amendment for rules, part, _ in used}
            wording = ", ".join(each.id for each in timeline.amendments if each.id in authors) or "None"
            if book is not timeline.latest:
                wording += "; no longer in force"
            yield version, definition, wording, code_list(sorted(tables))


def amounts_page():
    timeline = timeline_of(wemrules.Rules())
    schema, titles = timeline.schema, titles_of(timeline)
    yield "# Amounts"
    yield "What each clause of [the bundled rulebook](bundled.md) works out."
    yield table(
        [
            "Clause",
            "Amount",
            "Unit",
            "For each",
            "Amendments whose formulas it uses",
            "Tables that they read",
        ],
        (
            [
                version.clause,
                f"{titles.get(each.name, '')} `{each.name}`",
                schema.type_text(each.type),
                keys_text(each, schema),
                wording,
                tables,
            ]
            for version, each, wording, tables in main_formulas(timeline, requirements=False)
        ),
    )
    yield "## What you supply"
    yield "Where these have no formula, give them in the [`supplied` table](facts.md#supplied-amounts)."
    supplied = {
        name: [book.version(name).clause, f"`{name}`", schema.type_text(each.type), keys_text(each, schema)]
        for name, eras in definitions(timeline).items()
        for book, each in eras
        if reads(each).is_supplied
    }
    yield table(["Clause", "Name", "Unit", "For each"], supplied.values())


def requirements_page():
    timeline = timeline_of(wemrules.Rules())
    titles = titles_of(timeline)
    yield "# Requirements"
    yield "What [`comply`](comply.md) checks in [the bundled rulebook](bundled.md)."
    yield table(
        ["Clause", "Requirement", "For each", "Amendments whose formulas it uses", "Tables that they read"],
        (
            [version.clause, titles.get(each.name, version.summary), keys_text(each, timeline.schema), *rest]
            for version, each, *rest in main_formulas(timeline, requirements=True)
        ),
    )


def readings_page(rules=None):
    rules = rules or wemrules.Rules()
    timeline = timeline_of(rules)
    register = register_of(timeline.library)
    versions = sorted((*timeline.library.base, *timeline.changes), key=lambda v: clause_order(v.clause))
    assumed = {}
    for v in (each for each in versions if each.assumes):
        assumed.setdefault((v.clause, v.evidence, v.assumes), []).append(v.amendment)
    held = {version.clause for version in versions}
    unencoded = {}
    for change in register.changes:
        link = f"[{change.amendment}]({change.source})" if change.source else change.amendment
        touched = unencoded.setdefault((link, instant_text(change.commences), change.title), {})
        if any(change.bears_on(clause) for clause in held if clause.count(".") != 1):
            touched[change.clause] = None
    yield "# Readings"
    yield "The model-labelled readings on which [the bundled rulebook](reference/bundled.md) rests."
    yield table(
        ["Instrument", "Made", "Commences", "Effect"],
        ([a.id, str(as_date(a.made)), instant_text(a.commences), a.title] for a in timeline.amendments),
    )
    yield "## Rival readings"
    yield table(
        ["Reading", "Provisions", "What it says", "Why the text may bear it"],
        (
            [f"`{r.reading}`", ", ".join(r.clauses), r.summary, r.reason]
            for r in wemrules.readings(rules=rules)
        ),
    )
    yield "## Amendments that are not encoded"
    yield wrapped(register.note)
    yield table(
        ["Amendment", "Commenced", "Title", "What it touched that has an entry here"],
        ([*key, ", ".join(clauses)] for key, clauses in unencoded.items()),
    )
    yield "## Results that the words allow and sense does not"
    yield table(
        ["A run warns when", "If it reads"],
        ([e.warning, code_list(e.of)] for e in expectations_of(timeline)),
    )
    yield "## What is assumed, clause by clause"
    yield table(
        ["Provision", "Version", "Evidence", "What is lost or unclear, and what we assume"],
        ([clause, ", ".join(ids), evidence, text] for (clause, evidence, text), ids in assumed.items()),
    )


PAGES = {
    "reference/commands.md": commands_page,
    "reference/warnings.md": warnings_page,
    "reference/amounts.md": amounts_page,
    "reference/requirements.md": requirements_page,
    "reference/python.md": python_page,
    "readings.md": readings_page,
}


def text_of(name):
    return "\n\n".join([MARK, *PAGES[name]()]) + "\n"


if __name__ == "__main__":
    for name in PAGES:
        (DOCS / name).write_text(text_of(name), encoding="utf-8")
