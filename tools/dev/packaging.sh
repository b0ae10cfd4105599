# Each way in, from a copy of the checkout and with nothing of it on any path.

work=$PWD/build/packaging

# Everything that is not ignored, committed or not, as a repository of its own.
snapshot() {
  rm -rf "$work"
  mkdir -p "$work/source" "$work/tmp"
  git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$work/source"
  git -C "$work/source" init -q -b main
  git -C "$work/source" add -A
  git -C "$work/source" -c user.name=nvec -c user.email=nvec@localhost commit -q -m Snapshot
}

# consume NAME CMAKE_FLAG...: builds a user's project, whose programs must print the right answers.
consume() {
  local folder=$work/$1 name
  quietly cmake -S tests/packaging/consumer -B "$folder" -G Ninja -DEXAMPLES="$PWD/examples" \
    -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "${@:2}"
  quietly cmake --build "$folder"
  for name in steps ten_problems distances; do "$folder/$name" | diff "examples/$name.txt" -; done
  if grep '"command".*/examples/steps.cpp' "$folder/compile_commands.json" | grep -E ' -(m|f|W|DNVEC)'; then
    echo "A compiler flag leaks to the user" >&2 && return 1
  fi
}

# installed static|shared ON|OFF
test_installed() {
  step "Installed, $1"
  local build=$work/source/build/library prefix=$work/$1-prefix
  quietly cmake -S "$work/source" -B "$build" -G Ninja -DNVEC_WERROR=ON -DNVEC_BUILD_CLI=OFF "-DBUILD_SHARED_LIBS=$2"
  quietly cmake --build "$build"
  quietly cmake --install "$build" --prefix "$prefix"
  consume "$1" "-DCMAKE_PREFIX_PATH=$prefix"
  # shellcheck disable=SC2046
  cc -std=c99 examples/distances.c -o "$work/by-pkg-config" $(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs nvec)
  LD_LIBRARY_PATH=$prefix/lib "$work/by-pkg-config" | diff examples/distances.txt -
}

test_debian_package() {
  step "The Debian package"
  need dpkg-dev file man-db
  quietly cpack --config build/release/CPackConfig.cmake -B "$work/deb"
  dpkg-deb --extract "$work"/deb/nvec_*.deb "$work/root"
  dpkg-deb --field "$work"/deb/nvec_*.deb Depends | grep -c libtbb >/dev/null
  local nvec=$work/root/usr/bin/nvec
  "$nvec" generate --rows 50 | "$nvec" track | grep -c distance_m >/dev/null
  man -l "$work/root/usr/share/man/man1/nvec.1.gz" | grep -c -e --max-speed >/dev/null
  (
    source "$work/root/usr/share/bash-completion/completions/nvec"
    COMP_WORDS=(nvec summ) COMP_CWORD=1 && _nvec "$nvec"
    [[ ${COMPREPLY[*]} == summary ]] || exit 1
    COMP_WORDS=(nvec track --out) COMP_CWORD=2 && _nvec "$nvec"
    [[ ${COMPREPLY[*]} == --output ]]
  )
}

# in_fresh_environment NAME REQUIREMENT [FLAG]
in_fresh_environment() {
  local job=$PWD/tests/packaging/main_job.py
  /usr/bin/python3 -m venv "$work/$1"
  quietly "$work/$1/bin/pip" install --no-cache-dir "$2"
  (cd "$work/$1" && bin/python "$job" "${@:3}")
}

test_wheels() {
  need_python packaging
  # With the compiler and flags of the release build, these builds find its objects in the cache.
  local -x TMPDIR=$work/tmp SKBUILD_CMAKE_DEFINE=NVEC_WERROR=ON CMAKE_GENERATOR=Ninja CXX=${CXX:-c++}
  step "A repaired wheel"
  quietly "$venv/bin/pip" wheel --no-deps "$work/source" -w "$work/wheel"
  PATH=$venv/bin:$PATH quietly auditwheel repair "$work"/wheel/*.whl -w "$work/repaired"
  in_fresh_environment from-wheel "$work"/repaired/*.whl --bundled
  step "pip install from git"
  in_fresh_environment from-git "git+file://$work/source"
}

test_packaging() {
  need git
  snapshot
  test_installed static OFF
  test_installed shared ON
  "$venv/bin/python" tests/packaging/check_exports.py "$work/shared-prefix/lib/libnvec.so" "$work/static-prefix/lib/libnvec.a" include
  step "FetchContent, with Clang"
  CC=clang CXX=clang++ consume fetched "-DNVEC_GIT=file://$work/source" -DNVEC_INTERLEAVE=1
  test_debian_package
  test_wheels
}
