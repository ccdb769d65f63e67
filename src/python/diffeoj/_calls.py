"""Turns a function's arguments into those of a command. Java knows and checks the options."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Form, Spacing, to_java
from ._jvm import java

StrPath: TypeAlias = str | os.PathLike[str]
Image: TypeAlias = ArrayLike | StrPath


@runtime_checkable
class _Saved(Protocol):
    def save(self, path: StrPath) -> None: ...


class Call:
    """One run of a command."""

    def __init__(self, name: str, scratch: Path) -> None:
        self.java = java("python.Call")(name, os.getcwd())
        self._name = name
        self._scratch = scratch

    def set_image(
        self,
        key: str,
        image: Image,
        spacing: Spacing = None,
        unit: str = "pixel",
        channel_axis: int | None = None,
    ) -> Form:
        if isinstance(image, str | os.PathLike):
            self.java.set(key, os.fspath(image))
            return Form()
        pixels, form = to_java(key, image, spacing, unit, channel_axis)
        self.java.set(key, pixels)
        return form

    def set_all(self, options: Mapping[str, Any]) -> None:
        for key, value in options.items():
            self.set(key.removesuffix("_"), value)

    def set(self, key: str, value: Any) -> None:
        if not self.java.has(key):
            raise ValueError(f'There is no option {key}. See diffeoj.help("{self._name}").')
        if value is None:
            return
        if self.java.takesImage(key):
            self.set_image(key, value)
        elif self.java.takesFiles(key):
            for each in each_of(value):
                self.java.set(key, self._text(each))
        elif key.endswith("_points") and not isinstance(value, str | os.PathLike):
            self.java.set(key, self._table(key, value))
        else:
            self.java.set(key, ",".join(map(self._text, each_of(value))))

    def _text(self, value: Any) -> str:
        if isinstance(value, _Saved):
            file = self._scratch / f"{id(value)}.diffeoj"
            value.save(file)
            return str(file)
        if isinstance(value, np.ndarray):
            raise ValueError(f"diffeoj.{self._name} needs a path here. Save the array first.")
        return os.fspath(value) if isinstance(value, os.PathLike) else str(value)

    def _table(self, key: str, points: ArrayLike) -> str:
        rows = np.asarray(points, dtype=float)
        if rows.ndim != 2 or rows.shape[1] not in (2, 3):
            raise ValueError(f"The {key} have the shape {rows.shape}. Give a row for each point.")
        file = self._scratch / f"{key}.csv"
        header = ",".join("xyz"[: rows.shape[1]])
        np.savetxt(file, rows[:, ::-1], delimiter=",", header=header, comments="")
        return str(file)


def each_of(value: Any) -> list[Any]:
    """The items of a list or the like. A text and an image are one item."""
    is_one = isinstance(value, str) or getattr(value, "ndim", 1) != 1
    return list(value) if isinstance(value, Iterable) and not is_one else [value]


@contextmanager
def calling(name: str) -> Iterator[Call]:
    """Points and transforms that a command takes as files are kept until it has ended."""
    with TemporaryDirectory(prefix="diffeoj-") as scratch:
        yield Call(name, Path(scratch))
