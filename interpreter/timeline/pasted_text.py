"""What a word processor does to text that is typed in it, undone where the meaning is beyond doubt."""

import re
import unicodedata

_SPACES = "\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
_UNSEEN = "\u00ad\u200b\u200e\u200f\u2060\ufeff"
_BREAKS = "\x0b\x0c\u2028\u2029"
_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212"
_QUOTES = "\u2018\u2019\u201a\u201c\u201d\u201e"
_LAYOUT = str.maketrans(_SPACES + _BREAKS, " " * len(_SPACES) + "\n" * len(_BREAKS), _UNSEEN)
_HYPHENS = str.maketrans(dict.fromkeys(_DASHES, "-"))
_LIST_DASH = re.compile(f"^( *)[{_DASHES}](?= )", re.MULTILINE)
_QUOTED = re.compile(f"[{_QUOTES}\"']([^{_QUOTES}\"']*)[{_QUOTES}\"']")
_WORD_OR_FIGURE = re.compile(r"[\w.:+/$()-]+( [0-9:.]+)?|[0-9.-]+ \S+")
PASTED = re.compile(f"[{_DASHES}{_QUOTES}{_SPACES}{_UNSEEN}\u2022\u2026]")


def with_plain_layout(text: str) -> str:
    """With ordinary spaces, line breaks and list dashes, and without the characters that cannot be seen."""
    text = text if text.isascii() and not re.search("[\x0b\x0c]", text) else text.translate(_LAYOUT)
    return text if text.isascii() else _LIST_DASH.sub(r"\1-", text)


def plain_value(text: str) -> str:
    """A date, a number or one word, without curly quotes around it and with ordinary hyphens and spaces."""
    if text.isascii():
        return text
    plain = text.translate(_LAYOUT).translate(_HYPHENS).strip()
    plain = quoted[1] if (quoted := _QUOTED.fullmatch(plain)) else plain
    return plain if _WORD_OR_FIGURE.fullmatch(plain) else text


def described(character: str) -> tuple[str, str]:
    """What to call the character, and what to do about it."""
    code = f"U+{ord(character):04X}"
    if character in _QUOTES:
        return f"the curly quote {character} ({code})", 'type a straight quote (") in its place'
    if character in _DASHES:
        return f"the dash {character} ({code})", "type a hyphen (-) in its place"
    if name := unicodedata.name(character, "").lower():
        return f"the {name} ({code})", "delete it, or type it again in a plain text editor"
    return f"the unseen character {code}", "delete it, or type the line again"


def is_windows_1252(data: bytes) -> bool:
    """Western text has an accent or a sign here and there, and no part of it is UTF-8."""
    return not re.search(
        rb"[\xc0-\xff]{3}|[\xc2-\xdf][\x80-\xbf][\xc2-\xdf]|\xe2\x80|\xc3[\xa0-\xbf]|^\xef\xbb", data
    )
