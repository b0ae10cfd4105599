#!/bin/bash
# Times `nvec track` on generated AIS-shaped rows beside `cut -d, -f1-4`, and measures its peak
# memory. Fails if the memory passes 64 bytes a row plus 100 MB.
# Usage: bench/track.sh NVEC_BINARY [ROWS]        Needs GNU time, and room in TMPDIR.
set -euo pipefail
export LC_ALL=C
nvec=$(realpath "${1:?usage: track.sh NVEC_BINARY [ROWS]}")
rows=${2:-3000000}
rounds=${ROUNDS:-5}
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

# measure NAME COMMAND...: adds a line of seconds and peak kilobytes to the file NAME.
measure() {
  local name=$1
  shift
  command time -a -o "$name" -f '%e %M' "$@"
}
median() { sort -n "$1" | awk '{ seconds[NR] = $1 } END { print seconds[int((NR + 1) / 2)] }'; }

# report NAME BASELINE LABEL
over=0
report() {
  awk -v label="$3" -v seconds="$(median "$1")" -v baseline="$(median "$2")" -v rows="$rows" '
    $2 > peak { peak = $2 }
    END {
      printf "%-44s %7.2f %8.2f %8.0f\n", label, seconds, seconds / baseline, peak * 1024 / 1e6
      exit peak * 1024 > 64 * rows + 1e8
    }' "$1" || over=1
}

"$nvec" generate --quiet --rows "$rows" --tracks 5000 -o ais.csv
echo "$rows rows, $(($(wc -c <ais.csv) / 1000000)) MB, 5000 tracks; medians of $rounds interleaved rounds"
for ((round = 0; round < rounds; round++)); do
  measure cut cut -d, -f1-4 ais.csv >/dev/null
  measure track "$nvec" track ais.csv >/dev/null
  measure cut_file cut -d, -f1-4 ais.csv >out.csv && rm out.csv
  measure track_file "$nvec" track ais.csv -o out.csv && rm out.csv
done
printf '%-44s %7s %8s %8s\n' '' seconds 'x cut' 'peak MB'
report cut cut 'cut -d, -f1-4 >/dev/null'
report track cut 'nvec track >/dev/null'
report cut_file cut_file 'cut -d, -f1-4 >FILE'
report track_file cut_file 'nvec track -o FILE'

echo 'One run each:'
measure one "$nvec" track ais.csv --threads 1 >/dev/null
report one cut 'on one thread'
measure pipe "$nvec" track --add all < <(cat ais.csv) >/dev/null
report pipe cut 'from a pipe, --add all'

# The most memory: heights, every column, and rows that must be sorted.
worst_case() {
  "$nvec" generate --quiet --rows "$rows" --tracks "$1" -o ais.csv
  (head -n 1 ais.csv && tac ais.csv) >reversed.csv
  measure "tracks$1" "$nvec" track reversed.csv --height Draft --add all >/dev/null
  report "tracks$1" cut "$2, reversed, --add all"
}
worst_case 1 'one track'
worst_case $((rows / 3)) "$((rows / 3)) tracks"

echo "The memory allowed is $(((64 * rows + 100000000) / 1000000)) MB."
exit $over
