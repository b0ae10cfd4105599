#!/usr/bin/env bash
# Usage: man-page.sh NVEC OUTPUT.gz
# Makes the man page from the command's own help, so that the two cannot differ.
set -euo pipefail
nvec=$1

verbatim() { echo .nf && sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/^[.']/\\\\\&&/" && echo .fi; }

{
  printf '.TH NVEC 1 "" "%s"\n' "$("$nvec" --version)"
  printf '.SH NAME\nnvec \\- exact, fast calculations on positions and tracks\n.SH DESCRIPTION\n'
  "$nvec" --help | verbatim
  for command in $("$nvec" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]\+\) .*/\1/p'); do
    echo ".SH NVEC ${command^^}"
    "$nvec" "$command" --help | verbatim
  done
  printf '.SH EXIT STATUS\n0 if done, 1 if failed, 2 for wrong usage.\n'
} | gzip -9n >"$2"
