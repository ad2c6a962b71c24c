"""A notice's id and dates, from the forms that the rulebook declares, and those forms filled in."""

import datetime as dt
import re
from collections.abc import Sequence

from attrs import frozen

from ..language import limits
from ..language.calendar import MONTH_NAMES
from ..language.diagnostics import refusal
from .style import NoticeStyle

_CLOCK = r"\b\d{1,2}(?:[.:]\d\d)? ?[ap]\.?m\b|\b\d{1,2}:\d\d\b|\bnoon\b|\bmid(?:day|night)\b"
_RUNS_ON = re.compile(r"[,;]? [a-z][^.]{0,80}")
_SLOTS = {
    "date": r"\d{1,2}(?:st|nd|rd|th)? [a-z]{3,9},? \d{4}|\d{4}-\d\d-\d\d|\d{1,2}[/.]\d{1,2}[/.]\d{2,4}",
    "time": r"\d{1,2}(?:[.:]\d\d)? ?(?:[ap]\.?m\b\.?)?",
}


@frozen
class NoticeHeading:
    """Each is "" if the notice does not give it for certain, and `doubts` then says why."""

    id: str
    made: str
    commences: str
    doubts: tuple[str, ...]


def read_heading(opening: str, body: str, name: str, style: NoticeStyle) -> NoticeHeading:
    """`opening` is the text before the first clause. The rest is searched only for rivals to what it says."""
    # Ids are matched letter for letter, or the next word would do for one.
    # But any one word that stands just before the date made is an id, as a draft's may be.
    dating = "|".join(re.escape(lead) for form in style.made if (lead := form.partition("{")[0])) or "(?!)"
    slots = _SLOTS | {"id": rf"[\w.-]+(?= (?:{dating}))|(?-i:{style.id.pattern})"}
    ids = [each["id"] for each in _matches(style.heading, opening, slots)]
    dated = [f"{heading} {made}" for heading in style.heading for made in style.made]
    every = dict.fromkeys([*ids[:1], *(x["id"] for x in _matches(dated, f"{opening} {body}", slots))])
    if ids and len(every) > 1:
        raise refusal(
            f"{name} holds more than one notice: {', '.join(every)}", hint="give each a file of its own"
        )
    doubts = []

    def moment(forms: Sequence[str], text: str, what: str) -> str:
        found = {}
        for each in _matches(forms, text, slots):
            # Whatever a commencement goes on to say may alter it, as in ", except clause 1.2".
            rest = _RUNS_ON.match(text, each.end()) if forms is style.commences else None
            found["" if rest else _moment(each)] = each[0] + (rest[0] if rest else "")
        if not found:
            doubts.append(f"it does not say when it {what}, in the form '{forms[0]}'")
        elif "" in found:
            doubts.append(f"'{found['']}' does not say for certain when it {what}")
        elif len(found) > 1:
            doubts.append(
                f"it gives more than one date on which it {what} ({', '.join(found)}), so none is taken"
            )
        else:
            return next(iter(found))
        return ""

    made = moment(style.made, opening, "was made")
    commences = moment(style.commences, f"{opening} {body}", "commences")
    if made and commences and commences < made:
        doubts.append(f"it commences on {commences}, before it was made on {made}")
    if commences and (unread := _other_moments(opening, made, style)):
        doubts.append(f"its opening also speaks of {' and '.join(unread)}, which may bear on when it applies")
    if not ids:
        lacks = f"it has no heading of the form '{style.heading[0].replace('{id}', '...')}', so it has no id"
        if commences:
            return NoticeHeading("", made, commences, (lacks, *doubts))
        return NoticeHeading("", "", "", (f"{lacks} or dates",))
    return NoticeHeading(ids[0], made, commences, tuple(doubts))


def _other_moments(opening: str, made: str, style: NoticeStyle) -> list[str]:
    """The times, and the dates after it was made, that no declared form accounts for."""
    for each in _matches([*style.made, *style.commences], opening, _SLOTS):
        opening = opening.replace(each[0], " ")
    dates = re.findall(_SLOTS["date"], opening, re.IGNORECASE)
    later = [text for text in dates if (day := date_in(text)) and str(day) > made]
    return list(dict.fromkeys([*later, *re.findall(_CLOCK, opening, re.IGNORECASE)]))


def speaks_of_commencing(text: str, style: NoticeStyle) -> bool:
    """Whether it holds a form of commencement from its verb on, whatever is said to commence."""
    tails = [
        " ".join(head.split(" ")[-3:]) + brace + rest
        for head, brace, rest in (form.partition("{") for form in style.commences)
    ]
    return bool(_matches(tails, text, _SLOTS))


def is_commencement(text: str, style: NoticeStyle) -> bool:
    """Whether a line says nothing but when something commences."""
    return any(each[0] == text.rstrip(".") for each in _matches(style.commences, text, _SLOTS))


def form_pattern(form: str, slots: dict[str, str]) -> str:
    parts = re.split(r"\{(\w+)\}", form)
    return "".join(f"(?P<{x}>{slots[x]})" if at % 2 else re.escape(x) for at, x in enumerate(parts))


def _matches(forms: Sequence[str], text: str, slots: dict[str, str]) -> list[re.Match[str]]:
    """In the order of the text. Where two forms match at one place, the longer match stands."""
    found: dict[int, re.Match[str]] = {}
    for form in forms:
        for match in re.finditer(form_pattern(form, slots), text, re.IGNORECASE):
            if match.start() not in found or match.end() > found[match.start()].end():
                found[match.start()] = match
    return [found[start] for start in sorted(found)]


def date_in(text: str) -> dt.date | None:
    """Of text such as `1 October 2011` or `2011-10-01`."""
    spelt = re.fullmatch(r"(\d+)\w* (\w+),? (\d+)", text)
    months = [
        at for at, month in enumerate(MONTH_NAMES, 1) if spelt and month.startswith(spelt[2].capitalize())
    ]
    try:
        day = dt.date(int(spelt[3]), months[0], int(spelt[1])) if spelt else dt.date.fromisoformat(text)
    except (ValueError, IndexError):
        return None
    return day if limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR else None


def _moment(found: re.Match[str]) -> str:
    """As a rule file has it; "" for a date that does not exist, or whose day and month could be swapped."""
    day = date_in(found["date"])
    if day is None:
        return ""
    clock = re.match(r"(\d+)(?:[.:](\d\d))? ?([ap])?", (found.groupdict().get("time") or "").lower())
    if clock is None:
        return str(day)
    hour, minute = int(clock[1]), int(clock[2] or 0)
    if minute > 59 or hour > (12 if clock[3] else 23) or not (clock[2] or clock[3]):
        return ""
    return f"{day} {hour % 12 + 12 * (clock[3] == 'p') if clock[3] else hour:02}:{minute:02}"


def filled(forms: Sequence[str], *, name: str = "", when: str = "") -> str:
    """The first form that can say it all. `when` is as a rule file has it, and may be ""."""
    form = next((each for each in forms if ("{time}" in each) == (" " in when)), forms[0])
    date, time = "[date to be set]", "[time]"
    if when:
        at = dt.datetime.fromisoformat(when)
        date = f"{at.day} {MONTH_NAMES[at.month - 1]} {at.year}"
        time = f"{(at.hour - 1) % 12 + 1:02}.{at.minute:02}{'am' if at.hour < 12 else 'pm'}"
    return form.replace("{id}", name).replace("{date}", date).replace("{time}", time)
