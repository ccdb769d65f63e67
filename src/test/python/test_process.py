"""What shows only in a process of its own."""

import os
import signal
import subprocess
import sys

import pytest

ENDLESS = """
import sys, diffeoj
images = sys.argv[1] + "/tissue-reference.tif", sys.argv[1] + "/tissue-template.tif"
try:
    diffeoj.register(*images, out=sys.argv[2], preset="paper", scheme="rk2a", cfl=0.01, beta=1e-6)
except KeyboardInterrupt:
    print("stopped, then", diffeoj.register(*images).verdict)
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows sends Ctrl-C to the whole console")
def test_long_work_shows_progress_and_ctrl_c_stops_it(samples, tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS, samples, tmp_path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as run:
        while (letter := run.stderr.read(1)) != b"%":
            assert letter
        run.send_signal(signal.SIGINT)

        assert run.communicate()[0] == b"stopped, then good\n"
    assert list(tmp_path.iterdir()) == []


def test_inside_a_java_that_has_its_own_imagej(python, samples):
    script = """
import sys, jpype, diffeoj
jpype.startJVM("-Djava.awt.headless=true", "--enable-native-access=ALL-UNNAMED",
               classpath=[str(diffeoj._jvm.RELEASE / "lib" / "*")])
theirs = jpype.JClass("ij.IJ").openImage(sys.argv[1])
result = diffeoj.register(sys.argv[1], sys.argv[2], progress=False)
print(result.verdict, result.deformed.shape[1] == theirs.getWidth())
"""
    images = samples / "tissue-reference.tif", samples / "tissue-template.tif"

    assert python(script, *images) == "good True\n"


def test_too_little_memory_is_a_memory_error(python, monkeypatch):
    monkeypatch.setenv("JAVA_OPTS", "-Xmx64m")
    script = """
import numpy, diffeoj
try:
    diffeoj.register(*numpy.ones((2, 100, 500, 500), "f4"))
except MemoryError as error:
    print(error)
"""

    assert "JAVA_OPTS" in python(script)
