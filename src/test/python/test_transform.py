import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from tifffile import imread

import diffeoj

TYPES = ["?", "u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8", ">u2", ">f4"]


@pytest.fixture(scope="module")
def identity(volumes):
    return diffeoj.register(volumes[0], volumes[0], model="translation").transform


@pytest.mark.filterwarnings("ignore::diffeoj.RegistrationWarning")
@pytest.mark.parametrize("name", TYPES)
def test_every_type_keeps_its_values(identity, volumes, name):
    dtype = np.dtype(name)
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        values = [limits.min, limits.max, limits.max - 1, 7]
    else:
        values = [0, 1, -2.5, 1000]
    image = np.array(values, dtype)[np.random.default_rng(0).integers(4, size=volumes[0].shape)]
    image.flags.writeable = False

    assert_array_equal(identity.apply(image, interpolation="nearest"), image, strict=True)


@pytest.mark.parametrize("channel_axis", [0, 1, -1])
@pytest.mark.parametrize("channels", [1, 2, 3])
def test_channels_stay_on_their_axis(volume_result, volumes, channel_axis, channels):
    each = [(volumes[1] >> (4 + c)).astype(np.uint8) for c in range(channels)]
    apply = volume_result.transform.apply

    carried = apply(np.asfortranarray(np.stack(each, channel_axis)), channel_axis=channel_axis)

    assert_array_equal(carried, np.stack([apply(one) for one in each], channel_axis), strict=True)


def test_labels_meet_their_regions(volume_result, samples):
    labels = imread(samples / "volume-template-labels.tif").astype(np.int64) * 1_000_000_007
    truth = imread(samples / "volume-reference-labels.tif").astype(np.int64) * 1_000_000_007

    carried = volume_result.transform.apply(labels, interpolation="labels")

    assert set(np.unique(carried)) == set(np.unique(labels))
    assert (carried != truth).sum() < 0.4 * (labels != truth).sum()


def test_points_meet_the_truth_and_come_back(volume_result, samples):
    here, there = (
        np.genfromtxt(samples / f"volume-{side}-points.csv", delimiter=",", names=True)
        for side in ("reference", "template")
    )
    here, there = (np.stack([table[axis] for axis in "zyx"], -1) for table in (here, there))
    transform = volume_result.transform

    carried = transform.apply_points(there)

    assert np.linalg.norm(carried - here, axis=1).mean() < 1
    assert_allclose(transform.apply_points(carried, inverse=True), there, atol=0.1)


def test_the_displacement_is_that_of_the_points(volume_result):
    spacing = np.array([4, 2, 2])
    positions = np.moveaxis(np.indices(volume_result.deformed.shape), 0, -1) * spacing

    moved = volume_result.transform.apply_points(positions, inverse=True)

    assert_allclose(np.moveaxis(moved - positions, -1, 0), volume_result.displacement, atol=1e-3)


def test_missing_points_stay_missing(tissue_result):
    carry = tissue_result.transform.apply_points

    assert np.isnan(carry([[np.nan, 1], [5, 5]])).tolist() == [[True, True], [False, False]]
    assert carry(np.empty((0, 2))).shape == (0, 2)
    with pytest.raises(ValueError, match="the transform is 2D"):
        carry([[1, 2, 3]])


def test_a_saved_transform_does_the_same(tissue_result, tissue, tmp_path):
    tissue_result.transform.save(tmp_path / "é.diffeoj")

    loaded = diffeoj.load(tmp_path / "é.diffeoj")

    assert_array_equal(loaded.apply(tissue[1]), tissue_result.deformed)
    with pytest.raises(ValueError, match="none"):
        diffeoj.load(tmp_path / "none.diffeoj")
