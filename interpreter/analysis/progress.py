"""Progress is reported the same way as when facts are read."""

from ..facts.progress import listener, report

__all__ = ["listener", "report"]
