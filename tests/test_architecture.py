import ast
import re
import tomllib
from collections import Counter
from graphlib import TopologicalSorter

import pytest
import wemrules
from support import ROOT

# Each package imports only from itself and those above it. One that is not listed ranks with its parent.
ORDER = [
    "language",
    "runtime",
    "timeline",
    "timeline.loading",
    "timeline.resolving",
    "timeline.choices",
    "timeline.selection",
    "notices",
    "facts.base",
    "facts.values",
    "facts.headers",
    "facts.readers",
    "facts.discovery",
    "facts.tables",
    "facts",
    "evaluate.base",
    "evaluate.columns",
    "evaluate.tracing",
    "evaluate.lines",
    "evaluate",
    "analysis.derivation",
    "analysis.results",
    "analysis.scope",
    "analysis.settlement",
    "analysis.account",
    "analysis.checks",
    "analysis.running",
    "analysis.browse",
    "analysis.certainty",
    "analysis.samples",
    "analysis.compare",
    "analysis.probe",
    "analysis.probe.encoding",
    "analysis.probe.search",
    "analysis.probe.scenarios",
    "analysis.probe.questions",
    "analysis.checking",
    "analysis.amending",
    "analysis.audit",
    "analysis.receipts",
    "analysis.views",
    "analysis",
    "present",
    "reporting",
    "commands",
]
PACKAGE = ROOT / "interpreter"
SOURCES = sorted(set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"})
TREES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): ast.parse(path.read_text()) for path in SOURCES
}


def imports(module):
    """The project's modules that one imports, at its head, within a function or for types alone."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*module.split(".")[: -node.level], *filter(None, [node.module])]
            for alias in node.names:
                names = [
                    ".".join([*base, *last])
                    for last in ([alias.name], [alias.name, "__init__"], [], ["__init__"])
                ]
                yield from [name for name in names if name in TREES][:1]


def rank(module):
    return ORDER.index(max((package for package in ORDER if f"{module}.".startswith(f"{package}.")), key=len))


@pytest.mark.slow
def test_each_package_imports_only_from_those_above_it():
    assert [(module, used) for module in TREES for used in imports(module) if rank(used) > rank(module)] == []


@pytest.mark.slow
def test_no_modules_import_one_another():
    order = TopologicalSorter({module: set(imports(module)) for module in TREES}).static_order()
    assert set(order) == set(TREES)  # a cycle raises, and names its modules


def test_no_class_name_is_defined_twice():
    names = Counter(
        node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_no_folder_but_commands_has_over_20_modules():
    sizes = Counter(path.parent for path in SOURCES if path.parent.name != "commands")
    assert [folder for folder, count in sizes.items() if count > 20] == []


def test_only_reads_walks_a_formula():
    assert [path.name for path in SOURCES if "tree.walk(" in path.read_text()] == ["reads.py"]


def test_the_wheel_lists_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert {f"wemrules.{module.rpartition('.')[0]}" for module in TREES if "." in module} - set(
        listed
    ) == set()


def test_the_interpreter_knows_nothing_about_electricity():
    market = re.compile(
        r"RC_20\d\d|6\.17\.6|MCAP|curtailable|loss_factor|\bfacility\b|\b08:00", re.IGNORECASE
    )
    allowed = re.compile(r"2011-\d\d-\d\d 08:00")  # how a time is spelt, in hints
    assert [path.name for path in SOURCES if market.search(allowed.sub("", path.read_text()))] == []


def test_every_public_name_loads_and_is_documented():
    reference = (ROOT / "docs" / "reference" / "python.md").read_text()
    assert [name for name in wemrules.__all__ if not getattr(wemrules, name).__doc__] == []
    assert [name for name in wemrules.__all__ if not re.search(rf"`{name}\b", reference)] == []
