"""The main job, for a fresh environment that has only nvec and NumPy."""

import subprocess
import sys
from pathlib import Path

import nvec

assert Path(sys.prefix) in Path(nvec.__file__).parents
command = Path(sys.executable).with_name("nvec")
Path("ship.csv").write_text(
    "mmsi,time,lat,lon\n7,2024-03-14T10:01:00,52.01,4.02\n7,2024-03-14T10:00:00,52,4\n"
)
assert ",1767.567,60.000," in subprocess.check_output([command, "track", "ship.csv"], text=True)
assert round(nvec.tracks.track(nvec.read("ship.csv"))["distance_m"][0], 3) == 1767.567
assert nvec.from_lat_lon([0.0] * 100_000, 90).y.all()

if "--bundled" in sys.argv:
    loaded = [line for line in Path("/proc/self/maps").read_text().splitlines() if "libtbb" in line]
    assert loaded
    assert all(sys.prefix in line for line in loaded), loaded
