"""Puts the release that Maven builds into the Python package, under Maven's version."""

import hashlib
import io
import os
import shutil
import subprocess
import urllib.request
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).parent.absolute()
VERSION = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version")

MAVEN = "3.9.16"
MAVEN_SHA256 = "5af3b743dd8b876b5c45da33b676251e5f1687712644abb4ee519ca56e1d89ce"


def maven() -> list[str]:
    """The installed Maven, or else one that is fetched into target."""
    if installed := shutil.which("mvn"):
        return [installed]
    name = f"apache-maven-{MAVEN}"
    if not (ROOT / "target" / name).is_dir():
        folder = f"https://repo.maven.apache.org/maven2/org/apache/maven/apache-maven/{MAVEN}"
        with urllib.request.urlopen(f"{folder}/{name}-bin.zip", timeout=60) as response:
            content = response.read()
        if hashlib.sha256(content).hexdigest() != MAVEN_SHA256:
            raise SystemExit("The download of Maven is damaged. Try again, or install Maven.")
        zipfile.ZipFile(io.BytesIO(content)).extractall(ROOT / "target")
    scripts = ROOT / "target" / name / "bin"
    return [str(scripts / "mvn.cmd")] if os.name == "nt" else ["sh", str(scripts / "mvn")]


def release() -> Path:
    """DIFFEOJ_ZIP names one that has been built already."""
    if built := os.environ.get("DIFFEOJ_ZIP"):
        return Path(built)
    flags = ["-B", "-q", "-Dquick", "-DnoSpark", "-Dmaven.test.skip"]
    if subprocess.call([*maven(), *flags, "package"], cwd=ROOT) != 0:
        raise SystemExit("Building DiffeoJ needs a JDK, version 17 or later. The wheel needs none.")
    return ROOT / "target" / f"diffeoj-{VERSION}.zip"


class BuildWithRelease(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        package = Path("src/python" if self.editable_mode else self.build_lib) / "diffeoj"
        shutil.rmtree(package / "release", ignore_errors=True)
        shutil.unpack_archive(release(), package)
        (package / f"diffeoj-{VERSION}").rename(package / "release")


setup(version=VERSION, cmdclass={"build_py": BuildWithRelease})
