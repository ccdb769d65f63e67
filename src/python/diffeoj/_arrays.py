"""Images from NumPy to Java and back, a plane at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import jpype
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._jvm import java
from ._tasks import error_of

Spacing: TypeAlias = float | Sequence[float] | NDArray[Any] | None


@dataclass(frozen=True)
class Form:
    """How an array was laid out, so that what is made of it can be laid out alike."""

    dtype: np.dtype[Any] | None = None
    channel_axis: int | None = None
    has_slices: bool = False


def to_java(
    name: str,
    image: ArrayLike,
    spacing: Spacing = None,
    unit: str = "pixel",
    channel_axis: int | None = None,
) -> tuple[Any, Form]:
    array = np.asarray(image)
    _check(name, array, channel_axis)
    channels = array[None] if channel_axis is None else np.moveaxis(array, channel_axis, 0)
    geometry = _geometry(name, channels.shape[1:], spacing, unit)
    form = Form(array.dtype, channel_axis, has_slices=channels.ndim == 4)
    volumes = channels if form.has_slices else channels[:, None]
    dtype = _stored_type(array)
    is_rgb = array.dtype == np.uint8 and len(channels) == 3 and channel_axis in (-1, array.ndim - 1)
    try:
        result = java("python.NumpyImage").empty(
            geometry, 1 if is_rgb else len(channels), "rgb" if is_rgb else dtype.name
        )
        for planes in volumes.swapaxes(0, 1):
            for plane in [np.moveaxis(planes, 0, -1)] if is_rgb else planes:
                result.add(plane.astype(dtype, copy=False).tobytes())
    except jpype.JException as thrown:
        result = None  # It may fill the heap.
        raise error_of(thrown) from None
    return result, form


def from_java(image: Any, form: Form | None = None) -> NDArray[Any]:
    """By default the axes are t, c, z, y, x, less those of length 1. RGB's colours come last."""
    form = form or Form()
    frames, slices, channels, height, width = image.shape()
    is_rgb = image.dtype() == "rgb"
    dtype = np.dtype("uint8" if is_rgb else str(image.dtype()))
    array = np.empty((frames, 3 if is_rgb else channels, slices, height, width), dtype)
    for index, (t, z, c) in enumerate(np.ndindex(frames, slices, channels)):
        plane = np.frombuffer(image.plane(index), dtype).reshape(height, width, -1)
        array[t, c : c + plane.shape[2], z] = np.moveaxis(plane, -1, 0)
    channel_axis = -1 if is_rgb else form.channel_axis
    kept = (False, channel_axis is not None, form.has_slices)
    array = array.squeeze(tuple(a for a in range(3) if array.shape[a] == 1 and not kept[a]))
    if channel_axis is not None:
        array = np.moveaxis(array, int(frames > 1), channel_axis)
    if form.dtype == np.int8:
        array = array.clip(-128, 127)
    return np.ascontiguousarray(array, form.dtype)


def _check(name: str, array: NDArray[Any], channel_axis: int | None) -> None:
    if array.dtype.kind not in "buif" or array.dtype.itemsize > 8:
        raise ValueError(f"The {name} holds {array.dtype}. Give real numbers, or a path.")
    if channel_axis is not None and not -array.ndim <= channel_axis < array.ndim:
        raise ValueError(f"The {name} of shape {array.shape} has no channel_axis {channel_axis}.")
    if array.ndim - (channel_axis is not None) not in (2, 3) or array.size == 0:
        raise ValueError(
            f"The {name} has the shape {array.shape}, but an image has 2 or 3 axes with pixels."
            " If one more holds channels, name it with channel_axis."
        )
    if channel_axis is None and array.ndim == 3 and array.shape[2] in (3, 4):
        raise ValueError(
            f"The {name} of shape {array.shape} looks like a colour picture, not a volume."
            " Give channel_axis=-1."
        )


def _geometry(name: str, shape: tuple[int, ...], spacing: Spacing, unit: str) -> Any:
    steps = np.asarray(1 if spacing is None else spacing, dtype=float)
    if steps.shape not in ((), (len(shape),)):
        raise ValueError(
            f"The {name} has {len(shape)} axes, so its spacing cannot be {spacing}. Give one each."
        )
    if not np.all(np.isfinite(steps) & (steps > 0)):
        raise ValueError(f"The spacing must be positive numbers, not {spacing}.")
    plain = java("transform.Geometry").of(*shape[::-1])
    return plain.withSpacing(unit, *np.broadcast_to(steps, len(shape))[::-1].tolist())


def _stored_type(array: NDArray[Any]) -> np.dtype[Any]:
    if array.dtype.kind == "b":
        return np.dtype(np.uint8)
    # Java's 64-bit integers have a sign, so an overshoot below 0 would come back as a huge value.
    if array.dtype.name == "uint64" and array.max() < 2**32:
        return np.dtype(np.uint32)
    return np.dtype(array.dtype.name)
