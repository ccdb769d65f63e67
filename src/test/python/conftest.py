import subprocess
import sys
from pathlib import Path

import pytest
from tifffile import imread

import diffeoj

SAMPLES = Path(__file__).parents[3] / "sample-images"


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture(scope="session")
def volumes():
    return imread(SAMPLES / "volume-reference.tif"), imread(SAMPLES / "volume-template.tif")


@pytest.fixture(scope="session")
def tissue():
    return imread(SAMPLES / "tissue-reference.tif"), imread(SAMPLES / "tissue-template.tif")


@pytest.fixture(scope="session")
def volume_result(volumes):
    return diffeoj.register(*volumes, spacing=(4, 2, 2), unit="mm")


@pytest.fixture(scope="session")
def tissue_result(tissue):
    return diffeoj.register(*tissue, spacing=0.5, unit="µm")


@pytest.fixture(scope="session")
def python():
    """Runs a script in a new process, and returns what it printed."""

    def run(script, *arguments):
        done = subprocess.run(
            [sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=False
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run
