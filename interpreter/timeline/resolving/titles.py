"""What people call each amount and fact."""

from ..loading.declarations import entries_in
from ..loading.readings import prose
from .timeline import NEVER, Timeline


def titles_of(timeline: Timeline) -> dict[str, str]:
    """The title of each formula and fact that has one, by the name that formulas use.

    An amendment's titles replace earlier ones, unless the rules are held at a time before it commenced.
    """
    at = NEVER if timeline.at is None else timeline.at
    later = [each for each in timeline.amendments if each.commences is not None and each.commences > at]
    # What a later amendment brings still needs a title, so its own come first and are overwritten.
    files = [*(each.sections for each in later), *timeline.library.files]
    files += [each.sections for each in timeline.amendments if each not in later]
    return {name: prose(node) for file in files for name, node in entries_in(file, "titles").items()}
