"""The grammar, the enums and their tables must list the same constructs."""

import ast
import typing
from pathlib import Path

import pytest
from lark import Lark
from lark.exceptions import VisitError
from wemrules.evaluate.base.operations import COMPARE
from wemrules.language import constructs, tree
from wemrules.language.constructs import Aggregation, Comparator, Connective, Function, Operator
from wemrules.language.syntax import parser
from wemrules.language.syntax.tree_builder import TreeBuilder

GRAMMAR = Path(parser.__file__).with_name("grammar.lark").read_text(encoding="utf-8")
PARSER = parser.build_parser()
ENUMS = (Aggregation, Comparator, Connective, Operator)
# Terminals that only shape a formula, or that TreeBuilder spells in terms of other constructs.
OTHER_TERMINALS = """
    AS AT WHERE IF THEN ELSE OF FOR IN THE SAME COUNT NO YES ONE GIVEN EXISTS LATER THAN BUSINESS SUPPLIED
    LET WITH BY HIGHEST LOWEST WHEN FILLING TABLE TIERS FROM ABOVE BELOW UP TO OTHERWISE _THE_SPAN
    SEMICOLON VBAR COLON COMMA EQUAL LPAR RPAR PERCENT DOLLAR NAME UNIT_TAIL DATE CLOCK NUMBER
"""
# Members that are written with several words, or with the sign of another.
WITHOUT_A_TERMINAL = {"NO_LATER_THAN", "IS_NOT", "IS_ONE_OF", "NEGATE"}


def terminals(*rules):
    return {symbol.name for rule in rules for symbol in rule.expansion if symbol.is_term}


def test_every_word_of_the_grammar_is_a_member_and_every_member_a_word():
    members = {member.name for enum in ENUMS for member in enum}
    assert terminals(*PARSER.rules) - set(OTHER_TERMINALS.split()) == members - WITHOUT_A_TERMINAL


def test_every_rule_has_a_method_and_every_method_a_rule():
    rules = {
        rule.alias or rule.origin.name for rule in PARSER.rules if rule.alias or not rule.options.expand1
    }
    methods = {name for name in vars(TreeBuilder) if not name.startswith("_")}
    assert {name for name in rules if not name.startswith("_")} == methods


def test_the_tables_have_a_row_for_every_member():
    assert set(constructs.AGGREGATES) == set(Aggregation)
    assert set(constructs.ARGUMENT_COUNTS) == set(Function) - {Function.TIERS, Function.NO_ROW}
    assert set(COMPARE) == set(Comparator)


def test_only_an_aggregate_that_nests_takes_several_bindings():
    several = {
        Aggregation[rule.expansion[0].name]: "bindings" in [symbol.name for symbol in rule.expansion]
        for rule in PARSER.rules
        if rule.alias in ("aggregate", "any_over", "rank", "share")
    }
    assert several == {each: traits.nests for each, traits in constructs.AGGREGATES.items()}


def test_every_node_is_an_expression():
    nodes = [each for each in vars(tree).values() if isinstance(each, type) and issubclass(each, tree._Node)]
    assert {node for node in nodes if node.__name__[0] != "_"} == set(typing.get_args(tree.Expression))


@pytest.mark.parametrize("folder", ["language", "evaluate", "analysis/derivation", "analysis/probe"])
def test_every_match_ends_in_assert_never(folder):
    endings = [
        (path.name, node.lineno, ast.unparse(node.cases[-1]), ast.unparse(node.subject))
        for path in (Path(parser.__file__).parents[2] / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Match)
    ]
    assert endings
    assert [end[:2] for end in endings if end[2] != f"case _:\n    assert_never({end[3]})"] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('SUM: "sum"', 'SUM.2: "sum" | "middle"', "'middle'.* is not a valid Aggregation"),
        (
            "    | disjunction\n",
            '    | disjunction\n| "middle" "of" expression "for" binding -> mid\n',
            "`mid`",
        ),
    ],
)
def test_a_word_added_to_the_grammar_alone_is_never_given_a_meaning(old, new, complaint):
    widened = Lark(GRAMMAR.replace(old, new), start="definition", parser="lalr", propagate_positions=True)
    with pytest.raises((VisitError, NotImplementedError), match=complaint):
        TreeBuilder().transform(widened.parse("a: number = middle of 1 for x in Shop"))
