# The benchmarks. Nothing else should run beside them.

bench_kernels() {
  build release nvec_bench
  step "Kernels"
  "$venv/bin/python" bench/kernels.py build/release/nvec_bench "$@"
}

bench_track() {
  build release nvec_cli
  step "nvec track"
  bench/track.sh build/release/nvec
}

bench_toolbox() {
  build release nvec_cli
  step "The toolbox"
  bench/toolbox.sh build/release/nvec
}

bench_python() {
  need_python peers
  build release nvec_python
  step "Python"
  PYTHONPATH=build/release/python "$venv/bin/python" bench/python.py
}

bench_clusters() {
  command -v java >/dev/null || need default-jre-headless
  need_python clusters
  build release nvec_python
  step "Dask and Spark"
  PYTHONPATH=$PWD/build/release/python "$venv/bin/python" bench/clusters.py "$@"
}

dev_bench() {
  need "${release_packages[@]}"
  with_python
  case "${1:-}" in
    kernels | track | toolbox | python | clusters) "bench_$1" "${@:2}" ;;
    "") for part in kernels track toolbox python clusters; do "bench_$part"; done ;;
    *) usage >&2 && exit 2 ;;
  esac
}
