"""The Python package beside its peers, on the same inputs. A peer must agree before it is timed."""

import timeit
import warnings
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import movingpandas
import numpy as np
import nvector
import pandas as pd
import pymap3d
import pyproj

import nvec
import nvec.nvector

POINTS = 1_000_000
Call = Callable[[], Any]


def seconds(call: Call, turns: int) -> float:
    return median(timeit.repeat(call, number=1, repeat=turns))


def compare(name: str, ours: Call, peers: dict[str, Call], points: int = POINTS) -> None:
    """The first part of every result is the one that is checked."""
    expected = np.asarray(ours()[0])
    times = {}
    for peer, call in peers.items():
        start = timeit.default_timer()
        first = call()[0]
        once = timeit.default_timer() - start
        np.testing.assert_allclose(first, expected, rtol=1e-9, atol=1e-6, err_msg=peer)
        times[peer] = once if once > 1 else seconds(call, 3)
    time = seconds(ours, 15)
    cells = [f"{peer} {t / points * 1e9:.0f} ({t / time:.1f}×)" for peer, t in times.items()]
    print(f"| {name} | {time / points * 1e9:.1f} | {', '.join(cells)} |", flush=True)


def compare_core(lat: Any, lon: Any, height: Any) -> None:
    phi, lam, depth = np.radians(lat), np.radians(lon), -height
    a = nvector.lat_lon2n_E(phi, lam)
    b = np.ascontiguousarray(a[:, ::-1])
    p = (b - a) * 1e4
    n_a, n_b = nvec.NVector(a[0], a[1], a[2], height), nvec.NVector(b[0], b[1], b[2], height)
    rows: list[tuple[str, Call, Callable[[Any], Any]]] = [
        (
            "from_lat_lon",
            lambda: nvec.from_lat_lon(phi, lam, radians=True),
            lambda nv: nv.lat_lon2n_E(phi, lam),
        ),
        ("to_lat_lon", lambda: nvec.to_lat_lon(a, radians=True), lambda nv: nv.n_E2lat_lon(a)),
        (
            "delta",
            lambda: nvec.delta(n_a, n_b, "ecef"),
            lambda nv: nv.n_EA_E_and_n_EB_E2p_AB_E(a, b, depth, depth),
        ),
        (
            "displace",
            lambda: nvec.displace(n_a, p, "ecef"),
            lambda nv: nv.n_EA_E_and_p_AB_E2n_EB_E(a, p, depth)[0],
        ),
    ]
    for name, ours, theirs in rows:
        compare(
            f"`{name}`",
            ours,
            {"nvector": partial(theirs, nvector), "`nvec.nvector`": partial(theirs, nvec.nvector)},
        )


def compare_geodesy(lat: Any, lon: Any, height: Any) -> None:
    position = nvec.LatLon(lat, lon, height)
    x, y, z = nvec.to_ecef(position)
    forward = pyproj.Transformer.from_crs(4979, 4978).transform
    back = pyproj.Transformer.from_crs(4978, 4979).transform
    compare(
        "`to_ecef`",
        lambda: nvec.to_ecef(position),
        {
            "pyproj": lambda: forward(lat, lon, height),
            "pymap3d": lambda: pymap3d.geodetic2ecef(lat, lon, height),
        },
    )
    compare(
        "`from_ecef`",
        lambda: nvec.from_ecef((x, y, z), nvec.LatLon),
        {"pyproj": lambda: back(x, y, z), "pymap3d": lambda: pymap3d.ecef2geodetic(x, y, z)},
    )
    # pymap3d's geodesics are Vincenty's approximation, so pyproj is the peer here.
    geod = pyproj.Geod(ellps="WGS84")
    lat2, lon2, metres = lat[::-1].copy(), lon[::-1].copy(), height * 2e3
    compare(
        "`geodesic_inverse`",
        lambda: nvec.geodesic_inverse((lat, lon), (lat2, lon2)),
        {"pyproj": lambda: geod.inv(lon, lat, lon2, lat2)[2:]},
    )
    compare(
        "`geodesic_direct`",
        lambda: nvec.geodesic_direct((lat, lon), lon2, metres).position,
        {"pyproj": lambda: geod.fwd(lon, lat, lon2, metres)[1:]},
    )


def compare_tracks(random: Any) -> None:
    def ships(tracks: int) -> Any:
        steps = random.normal(0, 1e-3, (2, tracks, 1000)).cumsum(axis=2).reshape(2, -1)
        time = pd.to_datetime(np.tile(np.arange(1000) * 10, tracks), unit="s")
        return pd.DataFrame(
            {
                "mmsi": np.arange(tracks).repeat(1000),
                "time": time,
                "lat": 50 + steps[0],
                "lon": steps[1],
            }
        )

    def ours(frame: Any) -> Any:
        return [nvec.tracks.track(frame)["speed_mps"].to_numpy().reshape(-1, 1000)[:, 1:]]

    small, large = ships(20), ships(POINTS // 1000)
    collection = movingpandas.TrajectoryCollection(small, "mmsi", t="time", x="lon", y="lat")

    def theirs() -> Any:
        collection.add_speed(overwrite=True)
        return [[track.df["speed"].to_numpy()[1:] for track in collection.trajectories]]

    compare(
        "`tracks.track`, 20,000 rows", lambda: ours(small), {"MovingPandas": theirs}, len(small)
    )
    compare("`tracks.track`", lambda: ours(large), {})


def time_scalars() -> None:
    names = {"nvec": nvec, "a": nvec.LatLon(50.0, 1.0), "b": nvec.LatLon(50.01, 1.01)}
    for call in ("from_lat_lon(50.0, 1.0)", "delta(a, b, 'ned')", "geodesic_inverse(a, b)"):
        turns = timeit.repeat(f"nvec.{call}", globals=names, number=10_000, repeat=15)
        print(f"| `{call}`, numbers | {median(turns) * 1e5:.0f} | |")


def main() -> None:
    warnings.simplefilter("ignore")
    random = np.random.default_rng(1)
    lat = np.degrees(np.arcsin(random.uniform(-1, 1, POINTS)))
    lon, height = random.uniform(-180, 180, POINTS), random.uniform(0, 1e4, POINTS)
    print(f"1 M points, {nvec.default_threads()} threads: ns a point, and the speed-up.\n")
    print("| Operation | nvec | Peers |\n| --- | --- | --- |")
    compare_core(lat, lon, height)
    compare_geodesy(lat, lon, height)
    compare_tracks(random)
    time_scalars()


if __name__ == "__main__":
    main()
