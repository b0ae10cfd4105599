# Formatting, static checks and generated files.

tracked() { git ls-files --cached --others --exclude-standard "$@"; }

dev_lint() {
  need "${release_packages[@]}" git clang-format
  need_python lint
  with_python

  step "clang-format"
  tracked '*.h' '*.cpp' '*.c' | xargs clang-format --dry-run --Werror

  step "ruff and mypy"
  "$venv/bin/ruff" format --check --quiet .
  "$venv/bin/ruff" check --quiet .
  "$venv/bin/mypy"

  step "Generated files"
  local script
  for script in tools/{fit_polynomials,derive_geodesic_series}.py; do
    "$venv/bin/python" "$script" --check
  done

  step "clang-tidy"
  "$venv/bin/python" tools/tidy.py "$jobs" build/release
}
