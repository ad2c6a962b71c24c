"""What the words of a heading, a note or a title say about a column's unit and times."""

import re
from collections.abc import Collection

from ...language import units
from ...language.calendar import MONTH_NAMES
from ...language.schema import Schema
from ..base.time_zones import read_zone, without_zones, zone_named_in, zone_of_city

_ENDS = {"end", "ends", "ending", "ended", "finish", "finishing", "stop", "until", "close", "he", "eoi"}
_STARTS = {"start", "starts", "starting", "begin", "begins", "beginning", "commencing"}
_TIME_WORDS = "trading|interval|period|half|hour|date|time|stamp|read(?:ing)?|settlement|local|utc|of"
_RUN_TOGETHER = re.compile(rf"(?:{_TIME_WORDS})*(.+?)(?:{_TIME_WORDS})*")
_ENDING_TITLE = re.compile(
    r"\b(?:(?:interval|period|hour|time|stamp)s?[ -]end(?:ing|ed)?\b"
    r"(?!\W*(?:on\W+)?(?:[a-z]{3,9}\W+){0,2}[0-9](?![0-9]?[ -]?min))"
    r"|ends? of (?:the |each |their |its )?(?:[\w-]+ ){0,2}(?:interval|half.hour)"
    r"|(?:time|(?:time)?stamp)s?\b[^.;0-9]{0,30}\bends? of (?:the |each |their |its )?period)",
    re.IGNORECASE,
)
# When the file was made, which says nothing of the times in it.
_STAMP = re.compile(
    r"(?<![0-9:+-])(?<![+-] )[0-9]{1,2}:[0-9:.]+ ?(?:[ap]m )?\(?[\w/+:-]*|\b(?:utc|gmt) [0-9]+:[0-9]+"
    r"|(?:generat|print|export|extract|download|creat|issu|updat)ed(?: at| on)?\W*[a-z][\w/]*",
    re.IGNORECASE,
)
# A word with what makes it something other than what the cells are in.
_HEDGED = re.compile(
    r"\b(?:not|from|originally|original \w+|ahead of|behind|threshold|limit|source:|type:)"
    r" (?:were |was )?(?:in |as )?\(?[a-z]\w*(?: end(?:ing)?)?"
    r"|\w+\)?,? ?(?:[/*\u00d7]| x|divided by|multiplied by) ?(?:1,?000|0?\.001|0?\.5)\b|'000 \w+"
    r"|\b[0-9]{4} (?-i:[A-Z]{3,4})\b",
    re.IGNORECASE,
)
_MULTIPLE = re.compile(r"\$?['\u2019]000s?|\$ ?000s?|000s|\$[kKmM]|[kM]\$|(?i:thousands?|millions?)")
_FOREIGN = re.compile(r"k[A-Z][A-Za-z]{0,3}|[MGT](J|VA[A-Za-z]{0,2})|KVA[RH]*|TWh|USD|NZD|EUR|GBP")
_SCALE = re.compile(
    r"(?:(?<![a-z])x|[*\u00d7\u00f7]|(?<=[a-z)]) ?/) ?(?:10+|1,000|0?\.[0-9]+)\b|\b10 ?\^|\b1e-?[0-9]"
    r"|['\u2019]000|\b000s|\b(?:tenth|hundred|thousand|[mb]illion)s?\b"
    r"|(?:^|[(\[]|\bin )(?:(?:10+|1,000) ?|-)(?=[kmg]?wh?\b|\$)|\b1,?000 ?(?=[kmg]?wh\b)",
    re.IGNORECASE,
)
# The closed lists: words that change nothing about a time, a figure, or either.
_PLAIN = (
    "a|an|the|and|of|in|on|at|as|by|for|from|to|is|are|all|each|per|not|no|shown|given|stated|converted|data"
    "|values?|read(?:ing)?s?|meter(?:ed)?|trading|dispatch|settlement|market|intervals?|periods?|ti|actual"
    "|measure(?:d|ment)|observation|scada"
)
_PLAIN_TIME = re.compile(
    rf"{_PLAIN}|{'|'.join(_ENDS | _STARTS)}|times?|dates?|stamps?|days?|half|hour(?:s|ly)?|min(?:ute)?s?"
    "|local|standard|zone|tz|offset|clock|format|iso|ts|dt|number|delivery|trade|effective|valid|since"
    "|commenced|record(?:ed)?|event|sample|usage|run|real|report|peak|when|marks?|its|their|am|pm|t|[dmyhs]+"
)
_PLAIN_FIGURE = re.compile(
    rf"{_PLAIN}|net|gross|total|sum|sent|out|(?:im|ex)port(?:s|ed)?|delivered|received|generat(?:ed|ion)"
    "|consum(?:ed|ption)|usage|used|energy|load|quantity|amount|price|rate|loss|(?:un)?adjusted|estimated?"
    "|final|rounded|channel|ex|excl?|excluding|gst|nominal|number|units?|uom|tariff|output|flow|volume"
)
# A heading's name may be in any words, but these are no part of a name.
_ENDS_NAME = re.compile(r"in|(?i:cumulative|accumulated|ytd)")
_ABOUT_TIMES = re.compile(
    r"\b(?:all times|time(?:stamp)?s(?: are|:)|(?:time(?:stamp)?s?|dates|intervals)(?: are)? in\b|time ?zone"
    r"|tz\b)[^.;]*|[^\W\d]+(?: local| standard)?(?= time\b(?! of| series))",
    re.IGNORECASE,
)
_ABOUT_FIGURES = re.compile(
    r"\b(?:(?:units?(?: of measure)?|uom) ?(?:[:=]|is\b|are\b)"
    r"|(?:values|figures|amounts|readings|quantities|prices|energy)(?: are| is)?(?: \w+(?:ed|n))? in\b)"
    r"(?! (?:(?:19|20)[0-9]{2}|" + "|".join(MONTH_NAMES) + r")\b)((?:(?!\btime)[^.;])*)",
    re.IGNORECASE,
)
_OTHER_NAMES = {
    "cents": "c",
    "\N{CENT SIGN}": "c",
    "dollars": "$",
    "aud": "$",
    "a$": "$",
    "hr": "h",
    "hrs": "h",
}
_INTERVAL_OR_CHANNEL = re.compile(r"(?i:half.hour(?:ly)?|[0-9]+.?min(?:ute)?s?\b|\bfor \w+)|\b[A-Z][0-9]\b")
_WORD = re.compile(r"([0-9] *)?((?:[^\W\d_]|[$/\u00a2])+(?:['\u2019]?000)?|['\u2019]000)")
_MONTH_AND_YEAR = re.compile(
    r"(?i)\b(?:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-z]* (?:19|20)[0-9]{2}\b"
)
_SPELT_OUT = re.compile(
    r"(?i:(?:(k)ilo|(m)ega|(g)iga)?[ -]?watts?([ _-]?hours?)?\b)|(?<=W)[ .\u00b7-](?=h\b)"
)
# Within a word or with a tail, as in "NetKWH", "kWhDelivered" and "kW-hr", but not "PeakWh" or "AvgWh".
_EMBEDDED = re.compile(r"(?:(?i:(?<!pea)k)|[MG]|[mg](?=w))(?i:w(?:h|[ .\u00b7-]h(?=r?s?\b))(?:(?:rs?|s)\b)?)")
# As in "INITIALMW" and "MWOUT".
_POWER = re.compile(r"(?<=[A-Za-z]{2})(?i:[kmg]w)(?![A-Za-z]|[ .\u00b7-][Hh])|MW(?=[A-GI-Z])")


def words_in(text: str) -> list[str]:
    return re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]).lower())


def edge_named(heading: str) -> str:
    """Whether the heading says that its times are the "start" or the "end" of their periods; else "".

    What is outside brackets comes first, and "from" and "to" last.
    """
    for text in (re.sub(r"\([^()]*\)", " ", heading[:200]), heading):
        words = _edge_words(text)
        is_end, is_start = not _ENDS.isdisjoint(words), not _STARTS.isdisjoint(words)
        if not is_end and not is_start:
            is_end, is_start = "to" in words[:1] + words[-1:], "from" in words
        if is_end or is_start:
            return "" if is_end == is_start else "end" if is_end else "start"
    return ""


def edge_in_note(note: str) -> str:
    """A note over a column counts if it could be its heading: "Period End", but not "West End"."""
    known = {
        *_ENDS,
        *_STARTS,
        "the",
        "each",
        "at",
        "in",
        "ti",
        "min",
        "minute",
        *words_in(zone_named_in(note)),
    }
    others = [word for word in _edge_words(note) if word not in known and not re.fullmatch(_TIME_WORDS, word)]
    return "" if others or re.search("[0-9]{4}", note) else edge_named(note)


def _edge_words(text: str) -> list[str]:
    return [
        word if re.fullmatch(_TIME_WORDS, word) else found[1]
        for word in words_in(text)
        if (found := _RUN_TOGETHER.fullmatch(word))
    ]


def title_says_end(title: str) -> bool:
    """As "Times are interval ending" does, and "For the period ending 31 October" does not."""
    return bool(_ENDING_TITLE.search(title[:500]))


def zone_in_title(title: str) -> str:
    """As in "All times are UTC", and not in "Downloaded at 03:00 UTC"."""
    text = _STAMP.sub(" ", title[:500])
    zone = zone_named_in(text)
    # A place, or letters such as EST, may be part of a name or an address.
    is_known = read_zone(zone) or read_zone(re.split("[ +-]", zone)[0])
    is_plain = is_known and not re.search("(?<!etc)/|^[+-]|^zulu", zone, re.IGNORECASE)
    return zone if is_plain or re.search(r"time|\btz\b|\bdates?\b|offset", text, re.IGNORECASE) else ""


def unknown_of_times(label: str, names: Collection[str] = ()) -> list[str]:
    """What a label of times says besides zones, edges, plain words and these names."""
    # What is only denied, as in "not AWST", leaves the zone unknown.
    text = without_zones(unhedged(label)) if zone_named_in(unhedged(label)) else label
    unknown = [word for word in words_in(text) if word not in names and not _is_made_of_plain_words(word)]
    return unknown + re.findall(r"(?:\+ ?|(?<![\w:-])-)[0-9]+(?![0-9]* ?min)|[^\W\d_a-zA-Z]+", text)


def _is_made_of_plain_words(word: str) -> bool:
    """As SETTLEMENTDATE is. Shorter pieces would spell almost anything."""
    cuts = range(3, len(word) - 2) if len(word) < 30 else ()
    return bool(_PLAIN_TIME.fullmatch(word)) or any(
        _PLAIN_TIME.fullmatch(word[:at]) and _is_made_of_plain_words(word[at:]) for at in cuts
    )


def about_times(title: str) -> str:
    """The part of a title that says what its times are: "Times are ...", or "... time"."""
    return " ".join(_ABOUT_TIMES.findall(_STAMP.sub(" ", title[:500])))


def about_figures(title: str) -> str:
    """The part of a title that says what its figures are in: "Units: ...", or "in thousands"."""
    scale = [title] if _SCALE.search(title) else []
    return " ".join(scale or _ABOUT_FIGURES.findall(title[:500]))


def city_in(label: str) -> str:
    """The zone of a city, if that is all that the label adds to plain words; else ""."""
    return zone_of_city(unknown_of_times(label))


def scaled(unit: str, label: str) -> str:
    """The unit, unless the label makes some multiple of it: "kWh (thousands)" is not kWh."""
    return label if unit and _SCALE.search(label) and not _MULTIPLE.fullmatch(unit) else unit


def unhedged(text: str) -> str:
    """What is left without such words as "converted from kWh", "kWh/1000" and "not UTC"."""
    return _HEDGED.sub(" ", text[:500])


class UnitNames:
    """Units as files spell them: the rulebook's, in any case, and others that can only be units."""

    def __init__(self, schema: Schema | None) -> None:
        self.schema = schema or Schema()
        known = self.schema.known_units
        bases = {_base(name) for name in known if name not in units.BUILT_IN and name.isalpha()}
        variants = [prefix + base for base in sorted(bases) for prefix in ("", "k", "M", "G")]
        self._exact = {*variants, *known}
        self._by_case = {name.lower(): name for name in (*variants, *known) if len(name) > 1}
        self._by_case |= {other: name for other, name in _OTHER_NAMES.items() if name in known}

    def whole(self, text: str) -> str:
        """The unit that the text is, in the rulebook's spelling; else ""."""
        text = _abbreviated(text[:60])
        text = re.sub(r"^[(\[]?\s*(?:in\s+)?|\s*[)\]]$", "", text.strip())
        if _MULTIPLE.fullmatch(text):
            return text
        pieces = re.split(r"\s*/\s*|\s+per\s+", text, flags=re.IGNORECASE)
        names = [piece if piece in self._exact else self._by_case.get(piece.lower(), "") for piece in pieces]
        return "/".join(names) if all(names) else text if _FOREIGN.fullmatch(text) else ""

    def among(self, text: str, *, is_prose: bool = False) -> list[str]:
        """The units among its words. In prose, one after a figure is not counted: "a 500 kW load"."""
        if unit := self.whole(text):
            return [unit]
        text = re.sub(r"\s*/\s*|[\s_]+per[\s_]+", "/", _abbreviated(text[:500]), flags=re.IGNORECASE)
        text, found = _MONTH_AND_YEAR.sub(" ", text), []
        for figure, word in _WORD.findall(text):
            # The unit may be part of a word, as in "Price/MWh", "kWh/interval", "EnergyKWh" and "usagekwh".
            starts = [at.start() for at in re.finditer(r"^|(?<=/)|(?<=[a-z]{3})(?=[A-Z]|.{3}$)", word)]
            ends = [len(word), *(at.start() for at in re.finditer("/", word))]
            parts = (word[start:end] for start in starts[:8] for end in sorted(ends[:8], reverse=True))
            unit = next(filter(None, map(self.whole, parts)), "")
            found += [unit] * (len(unit) > 1 and not (figure and is_prose))
        return found

    def claimed(self, text: str, own: str) -> str:
        """The unit that a heading or a note gives a column whose `own` is known; else ""."""
        return scaled(self._named(text, own), text)

    def is_understood(self, label: str, own: str, plain: Collection[str], *, is_named: bool = False) -> bool:
        """Whether it says only `own`, and words that are plain.

        If it `is_named`, it starts with a name in any words, which ends at a bracket or a unit. One more
        word after a plain name may be a unit that we do not know, as in "Energy therms".
        """
        if _SCALE.search(label) or (self.among(label) and not self.among(unhedged(label))):
            return False
        if (unit := self.whole(label)) and self.schema.unit_factor(unit, own) == 1:
            return True
        text = _INTERVAL_OR_CHANNEL.sub(" ", _abbreviated(without_zones(unhedged(label))))
        words = re.findall(r"(?i:a\$)|[A-Z]?[a-z]{3,}|[^\W\d_]+|[$%\u00a2\u00a3\u20ac(\[]", text)
        if own not in ("", "$") and len(words) > 1 and not words[-1].lower().endswith("ed"):
            is_named &= not all(_PLAIN_FIGURE.fullmatch(word.lower()) for word in words[:-1])
        for word in words:
            unit = self.whole(word)
            is_unit = len(unit) > 1 and unit not in units.BUILT_IN
            is_named &= word.isalpha() and not is_unit and not _ENDS_NAME.fullmatch(word)
            is_own = unit and any(unit == each or self.agrees(unit, each) for each in (own, *own.split("/")))
            is_plain = word in "([" or word.lower() in plain or _PLAIN_FIGURE.fullmatch(word.lower())
            if not (is_named or is_own or (is_plain and (not unit or unit in units.BUILT_IN))):
                return False
        return True

    def _named(self, text: str, own: str) -> str:
        named = self.among(text) if own else []
        if any(self.agrees(unit, own) for unit in named):
            return own
        alone = set(map(self.whole, [text, *re.findall(r"[(\[]([^()\[\]]*)", text[:200])]))
        ours = tuple(map(_base, own.split("/")))
        # "Price per MWh" agrees with $/MWh, and "Month" or "Payment for MWh" says nothing of $.
        others = [
            unit
            for unit in named
            if unit not in (*own.split("/"), *units.BUILT_IN)
            and (
                unit in alone
                or any(a.startswith(b) or b.startswith(a) for a in map(_base, unit.split("/")) for b in ours)
            )
        ]
        return next(iter([unit for unit in named if self.is_multiple(unit, own)] or others), "")

    def agrees(self, unit: str, own: str) -> bool:
        """A monthly price in $/MW may be headed $/MW/month."""
        stem, _, last = unit.rpartition("/")
        return any(
            each == own or self.schema.unit_factor(each, own) == 1
            for each in (unit, stem * (last in units.BUILT_IN))
        )

    def is_multiple(self, unit: str, own: str) -> bool:
        """Whether it measures the same thing, even if the rulebook does not say how to convert it."""
        is_prefixed = list(map(_base, unit.split("/"))) == list(map(_base, own.split("/")))
        is_money = own == "$" and bool(_MULTIPLE.fullmatch(unit))
        return bool(own) and (is_prefixed or is_money or self.schema.unit_factor(unit, own) is not None)


def _base(name: str) -> str:
    return name[1:] if name[:1] in ("k", "M", "G") and 1 < len(name) < 4 else name


def _abbreviated(text: str) -> str:
    def short(found: re.Match[str]) -> str:
        prefix = (found[1] or "").lower() + (found[2] or found[3] or "").upper()
        return f" {prefix}W{'h' * bool(found[4])}" if len(found[0]) > 1 else ""

    text = _SPELT_OUT.sub(short, re.sub(r"(?<![A-Za-z])([kKMG])[ _](?=[Ww]h?\b)", r"\1", text))
    text = _POWER.sub(lambda found: f" {found[0].upper().replace('K', 'k')} ", text)
    return _EMBEDDED.sub(lambda found: f" {found[0][0].upper().replace('K', 'k')}Wh ", text)
