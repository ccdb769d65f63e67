"""One pair, from arrays or files."""

import json
import math
import os
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from ._arrays import Form, Spacing, from_java
from ._calls import Image, calling
from ._tasks import Progress, finish, warnings_of
from ._transform import Transform, load

Verdict: TypeAlias = Literal["good", "check", "failed"]


class Result:
    """What `register` found. Its arrays have the reference's pixels, and are made on demand."""

    transform: Transform
    verdict: Verdict
    """Unless it is "good", one of the `warnings` says why."""
    error: float
    """The mean of `uncertainty` over the content; NaN if the images match poorly."""
    warnings: list[str]

    def __init__(self, registered: Any, folder: Path | None, form: Form, notes: list[str]) -> None:
        self._registered, self._folder, self._form = registered, folder, form
        self.warnings = notes
        if registered is None and folder is not None:
            quality = json.loads((folder / "report.json").read_bytes())["quality"]
            self.transform = load(folder)
            self.verdict = quality["verdict"]
            self.error = math.nan if quality.get("error") is None else quality["error"]
        else:
            found = registered.result()
            self.transform = Transform(found.transform())
            self.verdict = cast(Verdict, str(found.verdict()).lower())
            self.error = float(found.error())

    @cached_property
    def deformed(self) -> NDArray[Any]:
        """The template on the reference, in its own type and with all its channels."""
        return from_java(finish(self._in_memory().deformed()), self._form)

    @cached_property
    def uncertainty(self) -> NDArray[np.float32]:
        """The expected length of the map's error, in the unit of the spacing."""
        return from_java(finish(self._in_memory().uncertainty()))

    @cached_property
    def displacement(self) -> NDArray[np.float32]:
        """From each pixel to its place in the template, in that unit, with its components first."""
        return self.transform.displacement()

    @cached_property
    def velocity(self) -> NDArray[np.float32]:
        """See `Transform.velocity`."""
        return self.transform.velocity()

    @cached_property
    def jacobian(self) -> NDArray[np.float32]:
        """See `Transform.jacobian`."""
        return self.transform.jacobian()

    def __repr__(self) -> str:
        return f"Result(verdict={self.verdict!r}, error={self.error:.3g}, warnings={self.warnings})"

    def _in_memory(self) -> Any:
        if self._registered is None:
            raise ValueError(f"These images went by blocks. Read the results from {self._folder}.")
        return self._registered


def register(
    reference: Image,
    template: Image,
    *,
    spacing: Spacing = None,
    template_spacing: Spacing = None,
    unit: str = "pixel",
    channel_axis: int | None = None,
    template_channel_axis: int | Literal["same"] | None = "same",
    progress: Progress = True,
    **options: Any,
) -> Result:
    """Bends the template onto the reference. Each is an array or a path.

    Args:
        spacing: The size of an array's pixels. A file brings its own.
        template_spacing: The template's, if it differs.
        unit: That of the spacing. It matters beside a file, and in a saved transform.
        channel_axis: The axis of an array that holds channels. Three uint8 channels in the last
            are a colour picture.
        template_channel_axis: The template's, if it differs.
        progress: Whether long work shows a line, or a function that gets the share done and a text.
        options: Those of `diffeoj.help("register")`, such as `smoothness=2`. Masks, labels and
            points may be arrays, and `start` a `Transform`. With `out`, a folder is written too.

    Raises:
        ValueError: If an image or an option cannot be used.
    """
    is_file = [isinstance(image, str | os.PathLike) for image in (reference, template)]
    if (all(is_file) and spacing is not None) or (is_file[1] and template_spacing is not None):
        raise ValueError("A file brings its own spacing. For another, pass an array.")
    with calling("register") as call:
        call.set_image("reference", reference, spacing, unit, channel_axis)
        form = call.set_image(
            "template",
            template,
            spacing if template_spacing is None else template_spacing,
            unit,
            channel_axis if template_channel_axis == "same" else template_channel_axis,
        )
        call.set_all(options)
        task = call.java.register()
        registered = finish(task, progress).orElse(None)
    folder = None if options.get("out") is None else Path(options["out"]).absolute()
    return Result(registered, folder, form, warnings_of(task))
