import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from tifffile import imread

import diffeoj


def test_arrays_give_the_bits_of_the_shell(volume_result, samples, tmp_path):
    command = Path(sys.executable).with_name("diffeoj")
    images = samples / "volume-reference.tif", samples / "volume-template.tif"
    subprocess.run([command, "register", *images, "--out", tmp_path], check=True)

    for name in "deformed", "jacobian", "uncertainty":
        expected = imread(tmp_path / f"{name}.tif")
        assert_array_equal(getattr(volume_result, name), expected, strict=True)
    for name in "displacement", "velocity":
        x, y, z = imread(tmp_path / f"{name}.tif").swapaxes(0, 1)
        assert_array_equal(getattr(volume_result, name), [z, y, x])
    quality = json.loads((tmp_path / "report.json").read_text())["quality"]
    assert volume_result.verdict == quality["verdict"] == "good"
    assert volume_result.error == pytest.approx(quality["error"])


def test_a_shift_comes_back_in_numpys_order_and_the_spacings_unit(volumes):
    shifted = np.roll(volumes[0], (1, -2, 3), axis=(0, 1, 2))

    result = diffeoj.register(volumes[0], shifted, spacing=(4, 2, 1), model="translation")

    assert_allclose(result.displacement[:, 14, 36, 32], [4, -4, 3], atol=0.1)
    assert_allclose(result.transform.apply_points([60, 68, 35]), [56, 72, 32], atol=0.1)


def test_paths_give_what_their_pixels_give(tissue_result, samples, monkeypatch):
    monkeypatch.chdir(samples)  # Java has started elsewhere.

    result = diffeoj.register("tissue-reference.tif", Path("tissue-template.tif"))

    assert_array_equal(result.deformed, tissue_result.deformed, strict=True)


def test_a_colour_picture_onto_a_grey_one(tissue, samples):
    stain = samples / "stain-template.tif"
    options = {"model": "rigid", "spacing": 0.5, "unit": "µm"}

    from_array = diffeoj.register(tissue[0], imread(stain), template_channel_axis=-1, **options)

    assert from_array.deformed.shape == (*tissue[0].shape, 3)
    assert_array_equal(from_array.deformed, from_array.transform.apply(stain))


def test_the_template_may_have_other_pixels(tissue):
    coarse = tissue[0].reshape(120, 2, 288, 1).mean(axis=(1, 3))

    result = diffeoj.register(tissue[0], coarse, template_spacing=(2, 1), model="rigid")

    assert_allclose(result.displacement[:, 120, 144], [-0.5, 0], atol=0.1)


def test_masks_points_and_a_start_need_no_file(tissue, tissue_result):
    here = np.array([[20.0, 30], [90, 40], [60, 120], [100, 110]])
    there = tissue_result.transform.apply_points(here, inverse=True)
    mask = np.ones(tissue[0].shape, bool)
    mask[:40] = False

    result = diffeoj.register(
        *tissue,
        spacing=0.5,
        unit="µm",
        reference_mask=mask,
        reference_points=here,
        template_points=there,
        start=tissue_result.transform,
    )

    assert_allclose(result.transform.apply_points(there), here, atol=0.25)
    assert not np.array_equal(result.displacement, tissue_result.displacement)


def test_a_folder_is_written_too(tissue, tmp_path):
    result = diffeoj.register(*tissue, model="rigid", out=tmp_path)

    assert_array_equal(result.deformed, imread(tmp_path / "deformed.tif"))
    assert_array_equal(result.displacement, diffeoj.load(tmp_path).displacement())
    with pytest.raises(ValueError, match="in no file"):
        diffeoj.review(tmp_path)


def test_by_blocks_the_images_stay_in_their_folder(tissue_result, samples, tmp_path):
    store = tmp_path / "moved.ome.zarr"
    diffeoj.apply(tissue_result.transform, samples / "tissue-template.tif", out=store)

    result = diffeoj.register(store, store, out=tmp_path / "out")

    assert result.verdict == "good"
    assert np.abs(result.displacement).max() < 0.05
    with pytest.raises(ValueError, match="went by blocks"):
        _ = result.deformed


def test_a_doubtful_result_warns_at_the_callers_line(tissue):
    noise = np.random.default_rng(0).random(tissue[0].shape)

    with pytest.warns(diffeoj.RegistrationWarning) as caught:
        result = diffeoj.register(tissue[0], noise)

    assert result.verdict != "good"
    assert [str(warning.message) for warning in caught] == result.warnings
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"smoothnes": 2}, "There is no option smoothnes"),
        ({"smoothness": -1}, "smoothness"),
        ({"model": "wobbly"}, "must be one of translation"),
        ({"max_iterations": 2.5}, "a whole number"),
        ({"spacing": (1, 2, 3)}, "has 2 axes"),
        ({"spacing": (1, 0)}, "positive"),
        ({"channel_axis": 2}, "no channel_axis 2"),
        ({"reference_mask": np.ones((5, 90))}, "mask"),
        ({"reference_points": [1, 2]}, "a row for each point"),
        ({"start": np.ones((3, 3))}, "needs a path"),
        ({"template": np.ones(9)}, "2 or 3 axes"),
        ({"template": np.ones((0, 9))}, "2 or 3 axes"),
        ({"template": np.ones((9, 9), complex)}, "real numbers"),
        ({"template": None}, "real numbers"),
        ({"template": np.ones((64, 64, 3))}, "channel_axis=-1"),
        ({"template": "missing.tif"}, "missing.tif"),
        ({"template": "any.tif", "template_spacing": 2}, "its own spacing"),
    ],
)
def test_bad_input_names_its_cause(tissue, options, message):
    with pytest.raises(ValueError, match=message):
        diffeoj.register(**{"reference": tissue[0], "template": tissue[1], **options})
