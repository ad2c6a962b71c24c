"""The words of the grammar, for those who need not load the parser. A test holds them to it."""

# The words of format 1. No other word may be added: every later one can also be a name.
RESERVED_WORDS = frozenset(
    """after and any as at before business count else for given greatest if in is later least no not of on
    one or same sum supplied than the then where yes""".split()  # noqa: SIM905
)
KEYWORDS = RESERVED_WORDS.union(
    """above average below by exists filling from highest let lowest median otherwise previous rank share
    table tiers to up when with""".split()  # noqa: SIM905
)
