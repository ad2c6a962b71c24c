"""Each view declares its address, and the parameters that the address may have."""

from collections.abc import Callable
from functools import partial

from flask import Response

View = Callable[..., Response]
ROUTES: dict[str, tuple[View, tuple[str, ...]]] = {}

# Stands for every key of the rulebook, any of which narrows the page.
KEYS = "<keys>"
AUDIT = "amount", "from", "to", "at", "full", KEYS
COMPARE = "amount", "before", "after", "from", "to", "full", KEYS


def route(path: str, *parameters: str, **arguments: object) -> Callable[[View], View]:
    """The view is called with a `Visit`, the variable parts of its path, and `arguments`."""

    def register(view: View) -> View:
        ROUTES[path] = partial(view, **arguments), parameters
        return view

    return register
