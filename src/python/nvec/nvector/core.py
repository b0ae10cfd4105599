"""Positions as 3 x n arrays of n-vectors, with radians and depth."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import nvec
from nvec import sphere
from nvec._records import Array, Frame
from nvec.nvector._axes import (
    RADIUS,
    WGS84_A,
    WGS84_F,
    columns,
    flat,
    into_ours,
    into_theirs,
    n_vectors,
    signed,
    stacked,
)
from nvec.nvector.util import unit

__all__ = [
    "closest_point_on_great_circle",
    "course_over_ground",
    "cross_track_distance",
    "euclidean_distance",
    "geodesic_distance",
    "geodesic_reckon",
    "great_circle_distance",
    "great_circle_distance_rad",
    "great_circle_normal",
    "interp_nvectors",
    "interpolate",
    "intersect",
    "lat_lon2n_E",
    "mean_horizontal_position",
    "n_E2lat_lon",
    "n_EA_E_and_n_EB_E2azimuth",
    "n_EA_E_and_n_EB_E2p_AB_E",
    "n_EA_E_and_n_EB_E2p_AB_N",
    "n_EA_E_and_p_AB_E2n_EB_E",
    "n_EA_E_and_p_AB_N2n_EB_E",
    "n_EA_E_distance_and_azimuth2n_EB_E",
    "n_EB_E2p_EB_E",
    "on_great_circle",
    "on_great_circle_path",
    "p_EB_E2n_EB_E",
]

Path = Sequence[ArrayLike]
Axes = ArrayLike | None
_UNIT_SPHERE = (1.0, 0.0)


def _circle(path: Path) -> sphere.GreatCircle:
    return sphere.GreatCircle(n_vectors(path[0]), n_vectors(path[1]))


def _with_depth(position: Array, R_Ee: Axes) -> tuple[Array, Array]:
    return into_theirs(position[:3], R_Ee), np.subtract(0, position[3], out=position[3])


def lat_lon2n_E(latitude: ArrayLike, longitude: ArrayLike, R_Ee: Axes = None) -> Array:
    lat, lon = flat(latitude), flat(longitude)
    return into_theirs(
        stacked(3, [lat, lon], lambda out: nvec.from_lat_lon(lat, lon, radians=True, out=out)), R_Ee
    )


def n_E2lat_lon(n_E: ArrayLike, R_Ee: Axes = None) -> tuple[Array, Array]:
    lat, lon, _ = nvec.to_lat_lon(into_ours(n_E, R_Ee), radians=True)
    return lat, lon


def n_EB_E2p_EB_E(
    n_EB_E: ArrayLike,
    depth: ArrayLike = 0,
    a: float = WGS84_A,
    f: float = WGS84_F,
    R_Ee: Axes = None,
) -> Array:
    n = n_vectors(n_EB_E, R_Ee, depth)
    return into_theirs(
        stacked(3, [*n], lambda out: nvec.to_ecef(n, ellipsoid=(a, f), out=out)), R_Ee
    )


def p_EB_E2n_EB_E(
    p_EB_E: ArrayLike, a: float = WGS84_A, f: float = WGS84_F, R_Ee: Axes = None
) -> tuple[Array, Array]:
    p = into_ours(p_EB_E, R_Ee)
    return _with_depth(
        stacked(4, [p], lambda out: nvec.from_ecef(p, ellipsoid=(a, f), out=out)), R_Ee
    )


def _delta(start: nvec.NVector, end: nvec.NVector, frame: Frame, a: float, f: float) -> Array:
    return stacked(
        3,
        [*start, *end],
        lambda out: nvec.delta(start, end, frame, ellipsoid=(a, f), radians=True, out=out),
    )


def _displace(start: nvec.NVector, p_AB: Array, frame: Frame, a: float, f: float) -> Array:
    return stacked(
        4, [*start, p_AB], lambda out: nvec.displace(start, p_AB, frame, ellipsoid=(a, f), out=out)
    )


def n_EA_E_and_n_EB_E2p_AB_E(
    n_EA_E: ArrayLike,
    n_EB_E: ArrayLike,
    z_EA: ArrayLike = 0,
    z_EB: ArrayLike = 0,
    a: float = WGS84_A,
    f: float = WGS84_F,
    R_Ee: Axes = None,
) -> Array:
    return into_theirs(
        _delta(n_vectors(n_EA_E, R_Ee, z_EA), n_vectors(n_EB_E, R_Ee, z_EB), "ecef", a, f), R_Ee
    )


def n_EA_E_and_n_EB_E2p_AB_N(
    n_EA_E: ArrayLike,
    n_EB_E: ArrayLike,
    z_EA: ArrayLike = 0,
    z_EB: ArrayLike = 0,
    a: float = WGS84_A,
    f: float = WGS84_F,
    R_Ee: Axes = None,
) -> Array:
    return _delta(n_vectors(n_EA_E, R_Ee, z_EA), n_vectors(n_EB_E, R_Ee, z_EB), "ned", a, f)


def n_EA_E_and_p_AB_E2n_EB_E(
    n_EA_E: ArrayLike,
    p_AB_E: ArrayLike,
    z_EA: ArrayLike = 0,
    a: float = WGS84_A,
    f: float = WGS84_F,
    R_Ee: Axes = None,
) -> tuple[Array, Array]:
    return _with_depth(
        _displace(n_vectors(n_EA_E, R_Ee, z_EA), into_ours(p_AB_E, R_Ee), "ecef", a, f), R_Ee
    )


def n_EA_E_and_p_AB_N2n_EB_E(
    n_EA_E: ArrayLike,
    p_AB_N: ArrayLike,
    z_EA: ArrayLike = 0,
    a: float = WGS84_A,
    f: float = WGS84_F,
    R_Ee: Axes = None,
) -> tuple[Array, Array]:
    return _with_depth(_displace(n_vectors(n_EA_E, R_Ee, z_EA), columns(p_AB_N), "ned", a, f), R_Ee)


def n_EA_E_and_n_EB_E2azimuth(
    n_EA_E: ArrayLike, n_EB_E: ArrayLike, a: float = WGS84_A, f: float = WGS84_F, R_Ee: Axes = None
) -> Array:
    return signed(_delta(n_vectors(n_EA_E, R_Ee), n_vectors(n_EB_E, R_Ee), "aer", a, f)[0])


def geodesic_distance(
    n_EA_E: ArrayLike, n_EB_E: ArrayLike, a: float = WGS84_A, f: float = WGS84_F, R_Ee: Axes = None
) -> tuple[Any, ...]:
    """The distance and the azimuths at both ends; numbers, for one pair."""
    line = nvec.geodesic_inverse(
        n_vectors(n_EA_E, R_Ee), n_vectors(n_EB_E, R_Ee), ellipsoid=(a, f), radians=True
    )
    parts = (line.distance, signed(line.azimuth1), signed(line.azimuth2))
    return tuple(part[0] if len(part) == 1 else part for part in parts)


def geodesic_reckon(
    n_EA_E: ArrayLike,
    distance: ArrayLike,
    azimuth: ArrayLike,
    a: float = WGS84_A,
    f: float = WGS84_F,
    R_Ee: Axes = None,
) -> tuple[Array, Array]:
    start, course, metres = n_vectors(n_EA_E, R_Ee), flat(azimuth), flat(distance)
    end = stacked(
        4,
        [*start, course, metres],
        lambda out: nvec.geodesic_direct(
            start, course, metres, ellipsoid=(a, f), radians=True, out=(out[:3], out[3])
        ),
    )
    return into_theirs(end[:3], R_Ee), signed(end[3])


def great_circle_distance_rad(n_EA_E: ArrayLike, n_EB_E: ArrayLike) -> Array:
    arc: Array = sphere.distance(n_vectors(n_EA_E), n_vectors(n_EB_E), ellipsoid=_UNIT_SPHERE)
    return arc


def great_circle_distance(
    n_EA_E: ArrayLike, n_EB_E: ArrayLike, radius: ArrayLike = RADIUS
) -> Array:
    return great_circle_distance_rad(n_EA_E, n_EB_E) * flat(radius)


def euclidean_distance(n_EA_E: ArrayLike, n_EB_E: ArrayLike, radius: ArrayLike = RADIUS) -> Array:
    chord: Array = sphere.chord(n_vectors(n_EA_E), n_vectors(n_EB_E), ellipsoid=_UNIT_SPHERE)
    return chord * flat(radius)


def great_circle_normal(n_EA_E: ArrayLike, n_EB_E: ArrayLike) -> Array:
    start, end = columns(n_EA_E), columns(n_EB_E)
    return unit(np.cross(start - end, start + end, axis=0), norm_zero_vector=np.nan)


def n_EA_E_distance_and_azimuth2n_EB_E(
    n_EA_E: ArrayLike, distance_rad: ArrayLike, azimuth: ArrayLike, R_Ee: Axes = None
) -> Array:
    start, course, arc = n_vectors(n_EA_E, R_Ee), flat(azimuth), flat(distance_rad)
    end = stacked(
        3,
        [*start, course, arc],
        lambda out: sphere.destination(
            start, course, arc, ellipsoid=_UNIT_SPHERE, radians=True, out=out
        ),
    )
    return into_theirs(end, R_Ee)


def interpolate(path: Path, ti: ArrayLike) -> Array:
    start, end, t = n_vectors(path[0]), n_vectors(path[1]), flat(ti)
    return stacked(3, [*start, *end, t], lambda out: sphere.blend(start, end, t, out=out))


def mean_horizontal_position(n_EB_E: ArrayLike) -> Array:
    return columns(sphere.mean(columns(n_EB_E))[:3])


def intersect(path_a: Path, path_b: Path) -> Array:
    return np.stack(sphere.intersection(_circle(path_a), _circle(path_b))[:3])


def closest_point_on_great_circle(path: Path, n_EB_E: ArrayLike) -> Array:
    return np.stack(sphere.closest_point(_circle(path), n_vectors(n_EB_E))[:3])


def cross_track_distance(
    path: Path, n_EB_E: ArrayLike, method: str = "greatcircle", radius: ArrayLike = RADIUS
) -> Array:
    measure = sphere.plane_distance if method.lower().startswith("e") else sphere.cross_track
    aside: Array = measure(_circle(path), n_vectors(n_EB_E), ellipsoid=_UNIT_SPHERE)
    return aside * flat(radius)


def on_great_circle(
    path: Path, n_EB_E: ArrayLike, radius: ArrayLike = RADIUS, atol: float = 1e-8
) -> NDArray[np.bool_]:
    return np.abs(cross_track_distance(path, n_EB_E, radius=radius)) <= atol


def on_great_circle_path(
    path: Path, n_EB_E: ArrayLike, radius: ArrayLike = RADIUS, atol: float = 1e-8
) -> NDArray[np.bool_]:
    away: Array = sphere.distance(
        sphere.Arc(*_circle(path)), n_vectors(n_EB_E), ellipsoid=_UNIT_SPHERE
    )
    return away * flat(radius) <= atol


def _smoothed(
    vectors: Array,
    window_length: int = 0,
    polyorder: int = 2,
    mode: str = "nearest",
    cval: float = 0.0,
) -> Array:
    if window_length <= 0:
        return vectors
    from scipy.signal import savgol_filter

    return np.asarray(
        savgol_filter(vectors, window_length, polyorder, axis=1, mode=mode, cval=cval)
    )


def interp_nvectors(
    t_i: ArrayLike,
    t: ArrayLike,
    nvectors: ArrayLike,
    kind: str | int = "linear",
    window_length: int = 0,
    polyorder: int = 2,
    mode: str = "interp",
    cval: float = 0.0,
) -> Array:
    """The components, smoothed and interpolated by SciPy, and normalised. NaN outside `t`."""
    from scipy.interpolate import interp1d

    smooth = _smoothed(columns(nvectors), window_length, polyorder, mode, cval)
    return unit(
        interp1d(flat(t), smooth, kind, axis=1, bounds_error=False)(flat(t_i)),
        norm_zero_vector=np.nan,
    )


def course_over_ground(
    nvectors: ArrayLike, a: float = WGS84_A, f: float = WGS84_F, R_Ee: Axes = None, **options: Any
) -> Any:
    """At each point, the direction from the middle of one step to that of the next."""
    vectors = columns(nvectors)
    if vectors.shape[1] < 2:
        return np.nan
    smooth = _smoothed(vectors, **options)
    marks = np.hstack([smooth[:, :1], smooth[:, :-1] + smooth[:, 1:], smooth[:, -1:]])
    return n_EA_E_and_n_EB_E2azimuth(marks[:, :-1], marks[:, 1:], a, f, R_Ee)
