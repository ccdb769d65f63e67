"""Starts Java, unless it runs already, and finds DiffeoJ's classes."""

import os
import threading
from functools import cache
from pathlib import Path
from typing import Any

import jpype

RELEASE = Path(__file__).parent / "release"

_NEEDS_JAVA = "DiffeoJ needs Java 17 or later. Install it, or set JAVA_HOME."
_starting = threading.Lock()


@cache
def java(name: str) -> Any:
    """A class, by its name below org.diffeoj."""
    with _starting:
        return jpype.JClass(f"org.diffeoj.{name}", loader=_loader())


@cache
def _loader() -> Any:
    """A loader of our own keeps the jar's ImageJ apart from any that PyImageJ has loaded."""
    if not jpype.isJVMStarted():
        try:
            jpype.startJVM(*_options(), ignoreUnrecognized=True, interrupt=False)
        except jpype.JVMNotFoundException as error:
            raise RuntimeError(_NEEDS_JAVA) from error
    if jpype.getJVMVersion() < (17,):
        raise RuntimeError(_NEEDS_JAVA)
    jar = jpype.JClass("java.io.File")(str(RELEASE / "lib" / "DiffeoJ_standalone.jar"))
    platform = jpype.JClass("java.lang.ClassLoader").getPlatformClassLoader()
    return jpype.JClass("java.net.URLClassLoader")([jar.toURI().toURL()], platform)


def _options() -> list[str]:
    lines = (RELEASE / "lib" / "jvm.options").read_text(encoding="utf-8").splitlines()
    return [
        *(line for line in lines if line.startswith("-")),
        "-Djava.awt.headless=true",
        "--enable-native-access=ALL-UNNAMED",
        # Lets Java load its vector instructions, as the jar's manifest does in the shell.
        "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
        *os.environ.get("JAVA_OPTS", "").split(),
    ]
