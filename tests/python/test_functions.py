"""The batch functions on numbers, against published answers."""

import math
import multiprocessing

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import nvec
from nvec import LatLon, NVector, sphere

BALL = {"ellipsoid": (6371000, 0)}
at = nvec.from_lat_lon


def place(n_E):
    return nvec.to_lat_lon(n_E)[:2]


@pytest.mark.parametrize("backend", nvec.available_backends())
@pytest.mark.parametrize("form", [LatLon, at])
@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        ("ned", (331730.2347809, 332997.8749893, 17404.27136194)),
        ("enu", (332997.8749893, 331730.2347809, -17404.27136194)),
        ("aer", (45.10926323826, -2.120558611701, 470356.7179033)),
        (nvec.Attitude(90, 0, 0), (332997.8749893, -331730.2347809, 17404.27136194)),
    ],
)
def test_delta_and_back(backend, form, frame, expected):
    a, b = form(1, 2, -3), form(4, 5, -6)
    p_AB = nvec.delta(a, b, frame, backend=backend)
    assert p_AB == approx(expected, abs=1e-7)
    assert nvec.displace(a, p_AB, frame, backend=backend) == approx(b, abs=1e-8)


def test_conversions():
    assert nvec.to_ecef(LatLon(1, 2, 3)) == approx(
        (6373290.277218, 222560.2006747, 110568.8271818), abs=1e-6
    )
    assert nvec.from_ecef((6378135, 0, 0), LatLon) == approx((0, 0, -2), abs=1e-8)
    assert nvec.from_ecef((0, 7e6, 0), ellipsoid="moon") == approx((0, 1, 0, 7e6 - 1737400))
    assert nvec.delta((0, 0), (0, 90), "ecef") == (-6378137, 6378137, 0)
    assert at(math.pi / 6, 0, 5, radians=True) == approx((3**0.5 / 2, 0, 0.5, 5))
    assert nvec.normalize((0, 3, 4)) == approx((0, 0.6, 0.8, 0))
    assert type(at(1, 2)) is NVector
    assert type(at(1, 2).x) is float


def test_geodesics():
    line = nvec.geodesic_inverse((45, 0), (-45, 179.6))
    assert line[:2] == approx((19989165.416036, 69.423297929), abs=1e-6)
    end = nvec.geodesic_direct(at(45, 0), line.azimuth1, line.distance)
    assert place(end.position) == approx((-45, 179.6), abs=1e-11)
    assert end.azimuth2 == approx(180 - 69.423297929, abs=1e-8)


def test_from_lat_lon_takes_a_record_or_its_fields():
    assert nvec.from_lat_lon(LatLon(0, 90, 7)) == (0, 1, 0, 7)
    assert nvec.from_lat_lon((0, 90)) == nvec.from_lat_lon(lat=0, lon=90) == (0, 1, 0, 0)
    assert nvec.from_lat_lon(np.array([[0, 90], [90, 0]])).z.tolist() == [0, 1]


def test_a_number_is_the_radius_of_a_sphere():
    assert nvec.to_ecef((90, 0), ellipsoid=1000) == approx((0, 0, 1000))


def test_rotations():
    R_AB = nvec.from_zyx((90, 0, 0))
    assert nvec.rotate(R_AB, (1, 0, 0)) == (0, 1, 0)
    assert nvec.rotate(np.reshape(R_AB, (3, 3)), [1, 0, 0]) == (0, 1, 0)
    assert nvec.to_zyx(nvec.compose(R_AB, nvec.from_xyz((30, 0, 0)))) == approx((90, 0, 30))
    assert nvec.to_xyz(nvec.transpose(R_AB)) == approx((0, 0, -90))
    assert nvec.from_ned_frame(nvec.to_ned_frame((0, 1, 0))) == (0, 1, 0, 0)
    assert nvec.from_wander_frame(nvec.to_wander_frame((0, 0, 1), 90)) == ((0, 0, 1, 0), 90)


def test_sphere():
    assert sphere.distance(at(88, 0), at(89, -170), **BALL) == approx(332456.4441053, abs=1e-7)
    assert sphere.chord(at(88, 0), at(89, -170), **BALL) == approx(332418.7248568, abs=1e-7)
    assert sphere.azimuth(at(0, 1), at(0, 0)) == 270
    assert place(sphere.blend(at(89, 0), at(89, 180), 0.6))[0] == approx(89.79998050225, abs=1e-11)
    assert place(sphere.interpolate(at(89, 0), at(89, 180), 0.6))[0] == approx(89.8, abs=1e-11)
    assert place(sphere.mean(at([90, 60, 50], [0, 10, -20]))) == approx(
        (67.23615295199, -6.917511165965)
    )
    assert place(sphere.destination(at(80, -90), 200, 1000, **BALL)) == approx(
        (79.99154867339, -90.01769837291), abs=1e-11
    )
    ends = [(at(10, 20), at(30, 40)), (at(50, 60), at(70, 80))]
    assert place(sphere.intersection(*(sphere.GreatCircle(*each) for each in ends))) == approx(
        (40.31864306672, 55.90186788277)
    )
    assert math.isnan(sphere.intersection(*(sphere.Arc(*each) for each in ends)).x)


def test_paths_and_motion():
    circle, point = sphere.GreatCircle(at(10, 10), at(10, 20)), at(11, 8)
    arc = sphere.Arc(*circle)
    assert sphere.along_track(circle, point, **BALL) == approx(-216612.4523, abs=1e-4)
    assert sphere.cross_track(circle, point, **BALL) == approx(-115159.6714, abs=1e-4)
    assert sphere.plane_distance(circle, point, **BALL) == approx(
        6371000 * math.sin(-115159.6714 / 6371000)
    )
    assert sphere.distance(arc, point, **BALL) == approx(245311.2182, abs=1e-4)
    assert sphere.closest_point(arc, point) == arc.start
    assert (sphere.lies_on(circle, point, 2e5), sphere.lies_on(arc, point, 2e5)) == (1, 0)
    meeting = sphere.closest_approach(
        sphere.Motion(at(0, 0), 90, 6), sphere.Motion(at(0, 90), 270, 4), **BALL
    )
    assert meeting == approx((6371000 * math.pi / 20, 0), abs=1e-7)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: nvec.to_ecef((1, 2, 3)), TypeError, "LatLon"),
        (lambda: nvec.delta(LatLon(1, 2), at(1, 2), "ned"), TypeError, "expected LatLon"),
        (lambda: sphere.distance(LatLon(1, 2, 3), at(1, 2)), TypeError, "expected NVector"),
        (lambda: nvec.delta((1, 2), (1, 2), "nwu"), ValueError, "'ned'"),
        (lambda: nvec.from_lat_lon(52), TypeError, "expected LatLon"),
        (lambda: nvec.from_lat_lon(at(1, 2)), TypeError, "expected LatLon"),
        (lambda: nvec.from_lat_lon((1, 2), height=3), TypeError, "either"),
        (lambda: sphere.cross_track(sphere.Arc(at(0, 0), at(1, 1)), at(2, 2)), TypeError, "Great"),
        (lambda: at(1, 2, ellipsoid=-1), ValueError, "radius"),
        (lambda: at(1, 2, ellipsoid="flat"), ValueError, "wgs84"),
        (lambda: at(1, 2, ellipsoid=(1, 2)), ValueError, "flattening"),
        (lambda: at(1, 2, backend="mmx"), ValueError, "unknown back end"),
        (lambda: at(1, 2, degrees=True), TypeError, "degrees"),
        (lambda: at(1, 2, threads=-1), ValueError, "threads"),
        (lambda: at(["1"], [2]), TypeError, "real numbers"),
        (lambda: at([1, 2], [1, 2, 3]), ValueError, "broadcast"),
        (lambda: sphere.closest_point((at(0, 0), at(1, 1)), at(2, 2)), TypeError, "GreatCircle"),
    ],
)
def test_mistakes_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


def long_sum(lon):
    return at(np.zeros(200_000), lon, threads=2).y.sum()


@pytest.mark.filterwarnings("ignore:.*fork.*")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_in_worker_processes(method):
    assert long_sum(90) == 200_000
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.map_async(long_sum, [90, -90]).get(60) == [200_000, -200_000]
