"""Diffeomorphic registration of 2D and 3D images.

Axes, spacings and points are in NumPy's order: (z,) y, x. The options of each function are
those of the shell's command, with underscores; `diffeoj.help("register")` lists them.
"""

from importlib.metadata import version

from ._commands import (
    Outcome,
    apply,
    atlas,
    batch,
    check,
    compare,
    export,
    help,
    import_,
    locate,
    measure,
    merge,
    review,
    sections,
    segment,
    series,
)
from ._register import Result, register
from ._tasks import RegistrationWarning
from ._transform import Transform, load

__version__ = version("diffeoj")

__all__ = [
    "Outcome",
    "RegistrationWarning",
    "Result",
    "Transform",
    "apply",
    "atlas",
    "batch",
    "check",
    "compare",
    "export",
    "help",
    "import_",
    "load",
    "locate",
    "measure",
    "merge",
    "register",
    "review",
    "sections",
    "segment",
    "series",
]
