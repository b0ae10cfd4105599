"""Every kind of array gives what plain numbers give."""

import sys
import threading
import tracemalloc

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal

import nvec


def distance(lat, lon, **keywords):
    return nvec.geodesic_inverse((lat, lon), (5, 6), **keywords).distance


one_by_one = np.vectorize(lambda lat, lon: distance(float(lat), float(lon)), otypes=[float])
GRID = np.arange(60.0).reshape(6, 10)


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        (GRID, GRID + 1),
        (np.empty((0, 3)), 1),
        (np.array(3.0), np.array(4.0)),
        (GRID[::2, ::-3], GRID[1::2, ::3]),
        (np.asfortranarray(GRID), np.asfortranarray(GRID + 1)),
        (np.asfortranarray(GRID), GRID),
        (GRID.astype(np.float32) / 7, GRID.astype(np.int16)),
        (GRID.astype(">f8"), np.float32(2.5)),
        (read_only(GRID), 3),
        (GRID[:, :1], GRID[0]),
        ([[1, 2], [3, 4]], (5, 6)),
        ([1.5], [[2.5]]),
    ],
)
def test_shapes_and_types(lat, lon):
    result = distance(lat, lon)
    assert result.dtype == np.float64
    assert_array_equal(result, one_by_one(lat, lon), strict=True)


def test_a_long_broadcast_goes_block_by_block():
    lat, lon = np.linspace(-90, 90, 500), np.linspace(-180, 180, 400)
    assert_array_equal(distance(lat[:, None], lon), distance(*np.meshgrid(lat, lon, indexing="ij")))


def test_masks_are_kept():
    lat = np.ma.masked_array([1, 2, 3], [False, True, False])
    result = distance(lat, np.ma.masked_array([[4], [5]], [[False], [True]]))
    assert result.mask.tolist() == [[False, True, False], [True] * 3]
    assert result[0, 2] == distance(3, 4)
    assert nvec.sphere.mean(nvec.from_lat_lon(lat, 0)) == nvec.sphere.mean(
        nvec.from_lat_lon([1, 3], 0)
    )


def test_a_height_is_passed_on_and_its_mask_spoils_nothing():
    height = np.ma.masked_array([7.0, 8.0], [True, False])
    n_E = nvec.from_lat_lon([0, 0], [0, 90], height)
    assert n_E.height is height
    assert n_E.x.tolist() == [1, 0]


VALUES = [1.0, None, 3.0, 4.0, None, 6.0, 7.0, 8.0, 9.0, None, 11.0]


@pytest.mark.parametrize(
    "make",
    [
        lambda: pa.array(VALUES),
        lambda: pa.array([None] * 11 + VALUES + [0.0])[11:-1],
        lambda: pa.chunked_array([VALUES[:2], [], VALUES[2:4], VALUES[4:]], pa.float32()),
        lambda: pa.array([x and int(x) for x in VALUES], pa.int16()),
        lambda: pa.table({"x": [0.0, *VALUES]}).slice(1).to_reader(max_chunksize=4),
        lambda: pl.concat([pl.Series(VALUES[:5]), pl.Series(VALUES[5:])], rechunk=False),
        lambda: pd.Series(VALUES, dtype="Float64"),
        lambda: pd.Series(VALUES, dtype="float64[pyarrow]"),
        lambda: duckdb.from_arrow(pa.table({"x": VALUES})),
    ],
)
def test_arrow_columns_keep_their_nulls(make):
    lon = pa.chunked_array([range(3), range(3, 11)])
    expected = [x and distance(x, k) for k, x in enumerate(VALUES)]
    assert pa.array(distance(make(), lon)).to_pylist() == expected


def test_arrow_columns_that_are_empty_or_no_numbers():
    assert distance(pa.chunked_array([], pa.float64()), 1).shape == (0,)
    with pytest.raises(TypeError, match="cast it"):
        distance(pa.array(["1"]), 1)


def test_out_is_filled_in_place_strided_or_not_at_all():
    lat, lon = GRID.copy(), GRID + 1
    expected = nvec.from_lat_lon(lat, lon)
    spaced = np.zeros((6, 20))
    result = nvec.from_lat_lon(lat, lon, out=(lat, None, spaced[:, ::2]))
    assert result.x is lat
    assert result.y is None
    assert_array_equal(lat, expected.x)
    assert_array_equal(spaced[:, ::2], expected.z)
    with pytest.raises(TypeError, match="float64"):
        nvec.from_lat_lon(lat, lon, out=(lat.astype(np.float32),))
    with pytest.raises(ValueError, match="writable"):
        nvec.from_lat_lon(lat, lon, out=(read_only(lat),))


@pytest.mark.parametrize(
    "wrap",
    [np.asarray, pd.Series, pl.Series, lambda x: pa.chunked_array([x[:999], x[999:]])],
)
def test_contiguous_float64_is_not_copied(wrap):
    lat, out = wrap(np.zeros(1_000_000)), np.empty((3, 1_000_000))
    tracemalloc.start()
    nvec.from_lat_lon(lat, lat, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000
    assert out[0].all()


def test_other_threads_run_during_a_call():
    lat, out = np.linspace(-80, 80, 100_000), np.zeros(100_000)
    work = threading.Thread(
        target=lambda: distance(lat, 170, out=(out,), backend="reference", threads=1)
    )
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    work.start()
    seen_half_done = False
    while work.is_alive():
        seen_half_done |= out[0] != 0 and out[-1] == 0
    sys.setswitchinterval(interval)
    assert seen_half_done


def test_memory_is_reused_only_when_no_view_of_a_result_is_left():
    def cosines(lon):
        return nvec.from_lat_lon(0, np.full(123_456, lon)).x

    view = cosines(0)[5:].reshape(-1, 1).T
    dropped = {cosines(180).ctypes.data for _ in range(20)}
    assert len(dropped) <= 6
    assert (view == 1).all()
    assert view.flags.writeable


def test_the_memory_that_is_kept_is_bounded():
    tracemalloc.start()
    results = [nvec.from_lat_lon(0, np.zeros(1_000_000 + k)) for k in range(6)]
    held = tracemalloc.get_traced_memory()[0]
    results.clear()
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept < 65 * 2**20 < held
