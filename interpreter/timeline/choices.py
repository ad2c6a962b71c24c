"""How the rules in hand differ from the rulebook as it stands, in the words that every output uses."""

from pathlib import Path

from ..language.calendar import as_date, instant_text
from ..language.diagnostics import in_words
from .loading.readings import correction_files
from .resolving.timeline import Timeline


def choices(timeline: Timeline) -> dict[str, str | list[str]]:
    """Only what was chosen, as JSON holds it."""
    library, kept = timeline.library, {each.id for each in timeline.amendments}
    found: dict[str, str | list[str]] = {
        "readings": list(library.readings),
        "corrections": [Path(name).name for name in correction_files(library)],
        "drafts": [each.id for each in timeline.amendments if each.is_draft],
        "without": [each.id for each in library.amendments if each.id not in kept],
        "rules_at": "" if timeline.at is None else instant_text(timeline.at),
        "known_at": "" if timeline.known is None else str(as_date(timeline.known)),
    }
    return {name: value for name, value in found.items() if value}


_WORDS = {
    "readings": "under the reading{s} {value}",
    "corrections": "with the corrections in {value}",
    "drafts": "with the draft{s} {value}",
    "without": "without {value}",
    "rules_at": "under the rules in force at {value}",
    "known_at": "as the rules were known on {value}",
}


def choices_text(timeline: Timeline) -> str:
    """Such as "with the draft A; without B", or "" if nothing was chosen."""
    phrases = []
    for name, chosen in choices(timeline).items():
        values = [chosen] if isinstance(chosen, str) else chosen
        phrases.append(_WORDS[name].format(value=in_words(values), s="s" if len(values) > 1 else ""))
    return "; ".join(phrases)
