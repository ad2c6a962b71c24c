"""YAML that has been through a word processor is read, or the character is named at its place."""

import re

import pytest
from wemrules import WemrulesError
from wemrules.timeline.yaml_nodes import Document, load_yaml, parse_yaml

SPACE, DASH, MINUS, HYPHEN = "\N{NO-BREAK SPACE}", "\N{EN DASH}", "\N{MINUS SIGN}", "\N{NON-BREAKING HYPHEN}"
OPEN, CLOSE = "\N{LEFT DOUBLE QUOTATION MARK}", "\N{RIGHT DOUBLE QUOTATION MARK}"
TEXT = "id: A\ncommences: 2011-08-15 08:00\nprovisions:\n"
TEXT += "  1.1(a):\n    default: -1\n    list:\n      - x\n      - y\n"
MEANT = {
    "id": "A",
    "commences": "2011-08-15 08:00",
    "provisions": {"1.1(a)": {"default": "-1", "list": ["x", "y"]}},
}


def plain(node):
    if isinstance(node.content, dict):
        return {name: plain(each) for name, each in node.content.items()}
    return list(map(plain, node.content)) if isinstance(node.content, list) else node.content


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "pasted",
    [
        TEXT.replace(" ", SPACE),
        TEXT.replace("  ", SPACE * 2),
        TEXT.replace("  ", SPACE + " "),
        TEXT.replace("15 08", f"15{SPACE}08"),
        TEXT.replace("-", DASH),
        TEXT.replace("-", HYPHEN).replace(f" {HYPHEN}1", f" {MINUS}1"),
        TEXT.replace("A", f"{OPEN}A{CLOSE}").replace("1.1(a)", f"{OPEN}1.1(a){CLOSE}"),
        TEXT.replace("\n", "\x0b").replace("provisions", "provi\N{SOFT HYPHEN}sions"),
        TEXT.replace("id", "\N{ZERO WIDTH SPACE}id"),
    ],
    ids=[
        "spaces",
        "indents",
        "mixed indents",
        "in a time",
        "dashes",
        "hyphens",
        "quotes",
        "breaks",
        "unseen",
    ],
)
def test_it_is_read_as_it_looks(tmp_path, pasted, encoding):
    try:
        data = pasted.encode(encoding)
    except UnicodeEncodeError:
        data = pasted.encode("utf-8-sig")
    (tmp_path / "a.yaml").write_bytes(data)
    assert plain(load_yaml(tmp_path / "a.yaml", "a.yaml")) == MEANT


def test_prose_and_formulas_keep_their_characters_for_the_hashes_in_receipts():
    prose = f"Pays {OPEN}loads{CLOSE} {DASH} at 5{SPACE}MW"
    text = f"summary: {prose}\nformula: |\n  x = 5{SPACE}MW\n  {DASH} y\n"
    document = Document("a.yaml", text)
    assert plain(parse_yaml(document)) == {"summary": prose, "formula": f"x = 5{SPACE}MW\n{DASH} y\n"}
    assert document.text == text


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (f"id: A\ntitle: {OPEN}Trial: one{CLOSE}\n".encode(), f"curly quote {OPEN} (U+201C)\n  a.yaml:2:8"),
        (
            f'id: A\ntitle: "Trial{CLOSE}\nmade: 2011\n'.encode(),
            f"curly quote {CLOSE} (U+201D)\n  a.yaml:2:14",
        ),
        ("list:\n  - a\n  \N{BULLET} b\n".encode(), "the bullet (U+2022)\n  a.yaml:3:3"),
        (b"id: A\ntitle: a\x1eb\n", "the unseen character U+001E, which YAML does not allow\n  a.yaml:2:9"),
        ("id: A\ntitle: Привет\n".encode("cp1251"), "is not UTF-8 text\n  a.yaml:2"),
        (f"id: {DASH}\n".encode() + b"title: \x96\n", "is not UTF-8 text\n  a.yaml:2"),
    ],
)
def test_what_is_not_read_is_named(tmp_path, data, expected):
    (tmp_path / "a.yaml").write_bytes(data)
    with pytest.raises(WemrulesError, match=re.escape(expected)):
        load_yaml(tmp_path / "a.yaml", "a.yaml")


def test_a_value_that_is_refused_names_the_character_that_looks_like_another():
    node = parse_yaml(Document("a.yaml", f"dated: from{SPACE}and to")).mapping()["dated"]
    with pytest.raises(WemrulesError, match="it holds the no-break space"):
        node.choice(["from", "from and to"])
