"""The map that a registration finds."""

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Spacing, from_java
from ._calls import Image, StrPath, calling
from ._jvm import java
from ._tasks import Progress, finish


class Transform:
    """Carries images and points from the template onto the reference, or back.

    It comes from `register` or `load`.
    """

    def __init__(self, transform: Any) -> None:
        self._java = transform

    def apply(
        self,
        image: Image,
        *,
        spacing: Spacing = None,
        channel_axis: int | None = None,
        progress: Progress = True,
        **options: Any,
    ) -> NDArray[Any]:
        """Carries an array or an image file that shows the template's field, and keeps its type.

        The options are those of the command `apply`, such as `interpolation="labels"`,
        `inverse=True`, `fill` and `then`. An array of another size than the template's is taken
        to cover it from edge to edge, unless `spacing` says otherwise.
        """
        if options.get("out") is not None:
            raise ValueError("This returns an array. To write a file, call diffeoj.apply.")
        start = self._java.reference() if options.get("inverse") else self._java.template()
        unit = "pixel" if spacing is None else str(start.unit())
        with calling("apply") as call:
            key = "input" if isinstance(image, str | os.PathLike) else "image"
            form = call.set_image(key, image, spacing, unit, channel_axis)
            call.set_all(options)
            return from_java(finish(call.java.apply(self._java), progress), form)

    def apply_points(self, points: ArrayLike, inverse: bool = False) -> NDArray[np.float64]:
        """Carries positions, which are indices times the spacing, with their coordinates last."""
        given = np.asarray(points, dtype=np.float64)
        dimensions = self._java.reference().dimensions()
        if given.shape[-1:] != (dimensions,):
            raise ValueError(
                f"The points have the shape {given.shape}, but the transform is {dimensions}D."
                " Give a row for each point."
            )
        carried = np.full(given.shape, np.nan)
        known = np.isfinite(given).all(axis=-1)
        flat = given[known][:, ::-1].flatten()
        moved = finish(java("python.Transforms").carry(self._java, flat, bool(inverse)))
        carried[known] = np.array(moved).reshape(-1, dimensions)[:, ::-1]
        return carried

    def displacement(self) -> NDArray[np.float32]:
        """From each pixel of the reference to its place in the template, components first."""
        return from_java(finish(java("python.Transforms").displacement(self._java)))[::-1].copy()

    def velocity(self) -> NDArray[np.float32]:
        """The velocity whose flow is the map without its pre-alignment, components first."""
        return from_java(finish(java("python.Transforms").velocity(self._java)))[::-1].copy()

    def jacobian(self) -> NDArray[np.float32]:
        """Above 1 where the template's structure is larger than the reference's."""
        return from_java(finish(java("python.Transforms").jacobian(self._java)))

    def save(self, path: StrPath) -> None:
        """Writes a .diffeoj file, which Fiji and the shell read too."""
        finish(java("python.Transforms").save(self._java, os.path.abspath(path)))


def load(path: StrPath) -> Transform:
    """Reads a .diffeoj file, or the one in a pair's folder of results."""
    file = os.path.join(path, "transform.diffeoj") if os.path.isdir(path) else path
    return Transform(finish(java("python.Transforms").load(os.path.abspath(file))))
