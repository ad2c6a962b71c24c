"""What to write for a word that people bring from spreadsheets and other languages."""

_OVER = "of x(k) for k in ..."
_ADVICE = {
    "min minimum smallest lowest lesser": f"write `least of (a, b)`, or `least {_OVER}`",
    "max maximum largest highest greater": f"write `greatest of (a, b)`, or `greatest {_OVER}`",
    "mean avg average averageif": f"write `average {_OVER}`; for a list of values, write (a + b) / 2",
    "median middle": f"write `median {_OVER}`",
    "total aggregate sumif sumifs sumproduct": f"write `sum {_OVER} where ...`",
    "number countif countifs": "write `count of k in ... where ...`",
    "all every each": "write `no k in ... where not ...`",
    "top bottom large small": f"write `sum {_OVER} with the 3 highest x(k)`, or `lowest`",
    "rank": "write `rank of m by highest x(k) for k in ...`",
    "share fill": "write `share of m when filling q from size(k) by lowest price(k) for k in ...`",
    "percentile quartile": "there is none; choose the member by its `rank of`",
    "floor rounddown trunc truncate int": "write `round_down(x, step)`",
    "ceil ceiling roundup": "write `round_up(x, step)`",
    "mround": "write `round(x, step)`",
    "mod modulo remainder": "write `x - round_down(x, step)`",
    "lookup vlookup hlookup xlookup switch case": "write `table by key | value: result | otherwise: result`",
    "tiers tier": "write `tiers of q | up to limit: rate | above limit: rate`",
    "sqrt pow power exp log ln stdev": "every result is exact, so there are no roots, powers or logarithms",
    "product": "multiply with *; there is no product over members",
    "true": "write `yes`",
    "false": "write `no`",
}
_BY_WORD = {word: advice for words, advice in _ADVICE.items() for word in words.split()}


def advice_for(word: str) -> str:
    return _BY_WORD.get(word.lower(), "")
