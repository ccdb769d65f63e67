import csv

import pytest
from tifffile import imread

import diffeoj
from diffeoj._jvm import java


def test_every_command_of_the_shell_is_a_function(capsys):
    for name in map(str, java("options.Commands").IN_SHELL):
        assert callable(getattr(diffeoj, "import_" if name == "import" else name))
        diffeoj.help(name)
        assert f"Usage: diffeoj {name}" in capsys.readouterr().out
    assert diffeoj.__version__ == java("options.Version").number()


def test_a_list_of_files_is_one_argument_or_several(samples, tmp_path):
    files = sorted((samples / "group").glob("*.tif"))[:2]

    diffeoj.series(files, out=tmp_path / "list", model="translation")
    diffeoj.series(*files, out=tmp_path / "several", model="translation")

    frames = [(tmp_path / name / "frames.csv").read_text() for name in ("list", "several")]
    assert [len(list(csv.DictReader(text.splitlines()))) for text in frames] == [2, 2]


def test_a_keyword_of_python_takes_an_underscore(samples, tmp_path):
    files = sorted((samples / "group").glob("*.tif"))[:2]
    diffeoj.series(files, out=tmp_path / "job", model="translation")

    diffeoj.apply(tmp_path / "job", files[1], from_=2, out=tmp_path / "moved.tif")

    assert (imread(tmp_path / "moved.tif") == imread(tmp_path / "job" / "deformed.tif")[1]).all()


def test_what_the_shell_prints_is_returned(samples):
    labels = [samples / f"volume-{side}-labels.tif" for side in ("reference", "template")]

    assert "dice" in diffeoj.compare(*labels).text.lower()


def test_misuse_is_named(samples):
    with pytest.raises(ValueError, match="argument out is missing"):
        diffeoj.series(samples / "series.tif")
    with pytest.raises(ValueError, match="takes transform, and else only keywords"):
        diffeoj.export("a", "b")
    with pytest.raises(ValueError, match="no command"):
        diffeoj.help("warp")
