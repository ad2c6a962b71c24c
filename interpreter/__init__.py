"""Rules as data, evaluated exactly and with provenance.

The names in `__all__` are the public API; every submodule is private. They are listed in `__init__.pyi`, and
imported on first use, so that starting the command stays quick.
"""

import lazy_loader as _lazy_loader

__version__ = "0.2.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
