"""Each view declares its address, and the parameters that the address may have."""

from collections.abc import Callable
from functools import partial

from flask import Response

View = Callable[..., Response]
ROUTES: dict[str, tuple[View, tuple[str, ...]]] = {}
ACTIONS: dict[str, tuple[View, tuple[str, ...]]] = {}

# Stands for every key of the rulebook, any of which narrows the page.
KEYS = "<keys>"
AUDIT = "amount", "from", "to", "at", "full", KEYS
COMPARE = "amount", "before", "after", "from", "to", "full", KEYS


def route(path: str, *parameters: str, **arguments: object) -> Callable[[View], View]:
    """The view is called with a `Visit`, the variable parts of its path, and `arguments`."""
    return partial(_register, ROUTES, path, parameters, arguments)


def action(path: str, *parameters: str, **arguments: object) -> Callable[[View], View]:
    """As `route`, for a form that changes the project. It saves, and leaves long work to a page."""
    return partial(_register, ACTIONS, path, parameters, arguments)


def _register(
    views: dict[str, tuple[View, tuple[str, ...]]],
    path: str,
    parameters: tuple[str, ...],
    arguments: dict[str, object],
    view: View,
) -> View:
    views[path] = partial(view, **arguments), parameters
    return view
