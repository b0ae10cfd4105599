#!/usr/bin/env bash
# Usage: no_shared_symbols.sh ISA OBJECT...
# Fails if objects built for one instruction set define a function that other objects may define
# too: the linker could keep this copy, and the program would die on an older CPU.
set -euo pipefail
isa=$1
shift
symbols=$(nm --demangle --defined-only --extern-only "$@")
grep -q "nvec::$isa::entry::" <<<"$symbols"
! grep -E '^[0-9a-f]+ [TW] ' <<<"$symbols" | grep -v "nvec::$isa::"
