"""What an explanation is narrowed to, the notices' words for it, and its rows for CSV and JSON."""

from ..analysis.derivation.steps import flattened
from ..analysis.running.explain import EXPLANATION_COLUMNS, Explanation, explained_scope, explanation_rows
from ..analysis.scope.eras import versions_used
from ..timeline.model import BASE, clause_order
from ..timeline.resolving.timeline import legal_order
from .records import DataWriter, data_writer

# A notice's words, by amendment and clause.
Quoted = dict[tuple[str, str], str]


def chosen_keys(explanation: Explanation) -> dict[str, str]:
    """The keys that the explanation is narrowed to."""
    narrowing, context = explained_scope(explanation).narrowing, explained_scope(explanation).context
    chosen = {
        context.schema.key_of(type_): context.text(members[0], type_)
        for type_, members in narrowing.entities.items()
        if len(members) == 1
    }
    return chosen | (
        {narrowing.period[0].key: narrowing.period[0].text(narrowing.period[1])} if narrowing.period else {}
    )


def quoted_words(explanation: Explanation) -> Quoted:
    """The notices' words for each wording in the derivation or, for a total, that it may have read."""
    scope = explained_scope(explanation)
    library = scope.context.timeline.library
    if library.notices is None:
        return {}
    from ..notices.folder import quoted_text

    if explanation.derivation is None:
        versions = sorted(
            versions_used(scope), key=lambda each: (clause_order(each.clause), legal_order(each))
        )
        used = [(each.amendment, each.clause) for each in versions if each.amendment != BASE]
    else:
        used = [(x.amendment, x.clause) for _, x in flattened([explanation.derivation]) if x.kind == "amount"]
    texts = {key: quoted_text(library, key[:1], key[1], standing=True) for key in dict.fromkeys(used)}
    return {key: text for key, text in texts.items() if text}


def explanation_data(explanation: Explanation, quoted: Quoted) -> DataWriter:
    """CSV and JSON, with the notices' words if the rules were given any."""
    rows = explanation_rows(explanation)
    if explained_scope(explanation).context.timeline.library.notices is None:
        return data_writer(EXPLANATION_COLUMNS, rows, explanation.to_dict)
    amendment, clause = map(EXPLANATION_COLUMNS.index, ("amendment", "clause"))
    listed = [{"amendment": key[0], "clause": key[1], "words": text} for key, text in quoted.items()]
    return data_writer(
        (*EXPLANATION_COLUMNS, "notice"),
        ([*row, quoted.get((row[amendment], row[clause]), "")] for row in rows),
        lambda: explanation.to_dict() | {"notices": listed},
    )
