"""Rewrites a formula without changing what it says: names a part, inlines a name, or reorders operands."""

import re
from collections import Counter

from wemrules.language import tree
from wemrules.language.constructs import Operator
from wemrules.language.looking_back import own_period, variables_in
from wemrules.language.types import ZERO, Kind

COMMUTING = (Operator.PLUS, Operator.TIMES, Operator.LEAST, Operator.GREATEST)


def parts(own):
    """The parts of a body that were written as they stand. A fact that is only tested is not one."""
    nodes = list(tree.walk(own.body))
    if any(node.local or getattr(node, "role", None) or getattr(node, "row", None) for node in nodes):
        return []
    spans = Counter(node.span for node in nodes)
    tested = {node.fact for node in nodes if isinstance(node, tree.IsGiven | tree.Related)}
    ranges = {node.binding.within for node in nodes if isinstance(node, tree.Aggregate)}
    return [
        node
        for node in nodes
        if (spans[node.span] == 1 or node is own.body) and node not in tested | ranges
        if not isinstance(node, tree.Literal | tree.Variable) and node.type != ZERO
        if not any(isinstance(each, tree.Supplied) for each in tree.walk(node))
    ]


def spliced(own, replacements):
    text = own.formula.text
    for (start, stop), new in sorted(replacements.items(), reverse=True):
        text = f"{text[:start]}({new}){text[stop:]}"
    return text


def namings(own, book, **_):
    for node in parts(own):
        types = {each.name: each.type for each in tree.walk(node) if isinstance(each, tree.Variable)}
        used = sorted(variables_in(node))
        if sum(types[name].kind is Kind.PERIOD for name in used) <= 1:
            name, listed = f"part_of_{own.name}", [f"{v}: {book.schema.type_text(types[v])}" for v in used]
            call, head = (f"{name}({', '.join(each)})" if used else name for each in (used, listed))
            named = f"{head}: {book.schema.type_text(node.type)} = {own.formula.quote(node.span)}"
            yield spliced(own, {node.span: call}), named


def inlinings(own, book, may_inline):
    for call in (node for node in parts(own) if isinstance(node, tree.Call) and may_inline(node.name)):
        callee = book.as_written(call.name)
        names = [
            getattr(each, "name", None) if isinstance(each, tree.Variable) else None
            for each in call.arguments
        ]
        is_same_time = callee.period_position is None or names[callee.period_position] == own_period(own)
        if None in names or not is_same_time or callee.guard or callee.body not in parts(callee):
            continue
        bound = (n.binding.variable.text for n in tree.walk(callee.body) if isinstance(n, tree.Aggregate))
        renamed = {name: f"{name}_inner" for name in bound}
        renamed |= {parameter.name: name for parameter, name in zip(callee.parameters, names, strict=True)}
        body = re.sub(
            r"\w+", lambda word, to=renamed: to.get(word[0], word[0]), callee.formula.quote(callee.body.span)
        )
        yield spliced(own, {call.span: body}), ""


def reorderings(own, book, **_):
    for node in parts(own):
        if isinstance(node, tree.Operation) and node.operator in COMMUTING:
            first, last = node.arguments[0].span, node.arguments[-1].span
            yield spliced(own, {first: own.formula.quote(last), last: own.formula.quote(first)}), ""


def rewritten(book, version, draw, may_inline=lambda name: True):
    """A provision's formulas, each rewritten in one way that is drawn at random."""
    texts, added = [], []
    for formula in version.formulas:
        own = book.as_written(formula.name)
        ways = [list(way(own, book, may_inline=may_inline)) for way in (namings, inlinings, reorderings)]
        text, named = draw.choice(draw.choice([way for way in ways if way] or [[(formula.text, "")]]))
        texts.append(text)
        added.append(named)
    return "\n".join(texts + added)
