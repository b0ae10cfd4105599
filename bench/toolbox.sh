#!/bin/bash
# Times each track command against `nvec track` on generated ships, and shows how time and memory
# grow with the rows.
#
#   bench/toolbox.sh NVEC_BINARY [ROWSxTRACKS...]
#
# The default shapes are 3 M and 30 M rows, each as 5,000 tracks, as one track and as tracks of 30
# points; the largest takes 3.5 GB in TMPDIR. TRACKS may also be `spiral` or `moored`, the hard
# cases of simplify and stops. RUNS (default 3) sets how many runs the best is taken from, FLAGS adds
# flags such as "--memory 500MB", and ONLY picks commands by a pattern. Needs GNU time.
set -euo pipefail

if [ $# -lt 1 ]; then
  sed -n '2,10s/^# \?//p' "$0" >&2
  exit 2
fi
nvec=$1
shift
shapes=("$@")
[ $# -gt 0 ] || shapes=({3,30}000000x{5000,1} 3000000x100000 30000000x1000000
  {3,30}00000x{spiral,moored})
commands=(
  "track"
  "track --sorted"
  "summary"
  "clean --max-speed 60kn"
  "split --gap 30min --jump 5km"
  "resample --every 1min --max-gap 1h"
  "simplify --tolerance 10m"
  "simplify --tolerance 10m --time-aware"
  "stops --radius 100m --min-duration 10min"
  "stops --radius 30m --min-duration 1d"
  "plot --format html"
)

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# A fix a second. The moored ship's scatter is close to normal, with a deviation of 6 m.
write_hard_case() {
  awk -v rows="$1" -v kind="$2" '
    function noise() { return (rand() + rand() + rand() + rand() - 2) * 10 }
    BEGIN {
      print "mmsi,time,lat,lon"
      for (i = 0; i < rows; i++) {
        north = kind == "spiral" ? (1000 + i / 10) * cos(i / 20) : noise()
        east = kind == "spiral" ? (1000 + i / 10) * sin(i / 20) : noise()
        printf "1,%d,%.7f,%.7f\n", 1700000000 + i, north / 111000, east / 111000
      }
    }'
}

printf '%9s %8s   %-42s %7s %7s %6s %8s %6s\n' rows tracks command seconds ns/row cores "peak MB" /track
for shape in "${shapes[@]}"; do
  rows=${shape%x*}
  tracks=${shape#*x}
  if [[ $tracks == [0-9]* ]]; then
    "$nvec" generate --rows "$rows" --tracks "$tracks" --quiet -o "$folder/ships.csv"
  else
    write_hard_case "$rows" "$tracks" >"$folder/ships.csv"
  fi
  baseline=
  for command in "${commands[@]}"; do
    [[ $command == track || $command =~ ${ONLY:-.} ]] || continue
    rm -f "$folder/runs"
    for _ in $(seq "${RUNS:-3}"); do
      # shellcheck disable=SC2086 # the words are separate arguments
      /usr/bin/time -a -o "$folder/runs" -f '%e %U %S %M' \
        "$nvec" $command ${FLAGS:-} --quiet "$folder/ships.csv" >/dev/null
    done
    read -r seconds user system kibibytes < <(sort -n "$folder/runs")
    baseline=${baseline:-$seconds}
    awk -v rows="$rows" -v tracks="$tracks" -v command="$command" -v s="$seconds" \
      -v user="$user" -v kernel="$system" -v kib="$kibibytes" -v baseline="$baseline" 'BEGIN {
        if (s < 0.01) s = 0.01
        if (baseline < 0.01) baseline = 0.01
        printf "%9d %8s  %-42s %7.2f %7.0f %6.1f %8.0f %6.2f\n", rows, tracks, command, s,
               s * 1e9 / rows, (user + kernel) / s, kib * 1024 / 1e6, s / baseline
      }'
  done
done
