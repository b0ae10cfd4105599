"""The helpers that the other functions are used with."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nvec._records import Array


def rad(*deg_angles: ArrayLike) -> Any:
    """Radians from degrees; a tuple for several arguments."""
    angles = tuple(map(np.deg2rad, deg_angles))
    return angles[0] if len(angles) == 1 else angles


def deg(*rad_angles: ArrayLike) -> Any:
    """Degrees from radians; a tuple for several arguments."""
    angles = tuple(map(np.rad2deg, rad_angles))
    return angles[0] if len(angles) == 1 else angles


def unit(vector: ArrayLike, norm_zero_vector: float = 1, norm_zero_axis: int = 0) -> Array:
    """Columns of unit length. One of length 0 points along `norm_zero_axis`, or is NaN."""
    array = np.asarray(vector, np.float64)
    zero = ~array.any(axis=0)
    stand_in = norm_zero_vector * (np.arange(len(array)) == norm_zero_axis)
    with np.errstate(invalid="ignore"):
        array = array / np.abs(array).max(axis=0)
        array /= np.sqrt(np.square(array).sum(axis=0))
    return np.where(zero, stand_in.reshape(-1, *[1] * (array.ndim - 1)), array)


def mdot(a: ArrayLike, b: ArrayLike) -> Array:
    """Matrix products over the first two axes, broadcast over the others."""
    product: Array = np.einsum("ij...,jk...->ik...", np.asarray(a), np.asarray(b))
    return product


class Ellipsoid(NamedTuple):
    a: float
    f: float
    name: str


# The package's numbering and names: radius, inverse flattening, name.
_ELLIPSOIDS = [
    (6377563.396, 299.3249646, "Airy 1858"),
    (6377340.189, 299.3249646, "Airy Modified"),
    (6378160.0, 298.25, "Australian National"),
    (6377397.155, 299.1528128, "Bessel 1841"),
    (6378249.145, 293.465, "Clarke 1880"),
    (6377276.345, 300.8017, "Everest 1830"),
    (6377304.063, 300.8017, "Everest Modified"),
    (6378166.0, 298.3, "Fisher 1960"),
    (6378150.0, 298.3, "Fisher 1968"),
    (6378270.0, 297.0, "Hough 1956"),
    (6378388.0, 297.0, "Hayford/International ellipsoid 1924/European Datum 1950/ED50"),
    (6378245.0, 298.3, "Krassovsky 1938"),
    (6378145.0, 298.25, "NWL-9D / WGS 66"),
    (6378160.0, 298.25, "South American 1969 / SAD69"),
    (6378136.0, 298.257, "Soviet Geod. System 1985"),
    (6378135.0, 298.26, "WGS 72"),
    (6378206.4, 294.9786982138, "Clarke 1866 / NAD27"),
    (6378137.0, 298.257223563, "GRS80 / WGS84 / NAD83"),
    (6378137.0, 298.257222101, "ETRS89 / EUREF89"),
    (6377492.0176, 299.15281285, "NGO1948"),
]


def get_ellipsoid(name: int | str) -> Ellipsoid:
    """By its number from 1 to 20, or by one of its names or the start of just one."""

    def key(text: str) -> str:
        return re.sub("[^a-z0-9/]", "", text.lower())

    found = [
        row
        for number, row in enumerate(_ELLIPSOIDS, 1)
        if name == number or (isinstance(name, str) and f"/{key(name)}" in f"/{key(row[2])}")
    ]
    if len(found) != 1:
        raise KeyError(name)
    a, inverse_flattening, full_name = found[0]
    return Ellipsoid(a, 1 / inverse_flattening, full_name)
