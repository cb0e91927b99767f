# Sourced by each test, whose arguments are Kerf's source and build folders.
set -euo pipefail
source_dir=$1
build_dir=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

skip() {
  echo "skipped: $1"
  exit 77
}

# Builds a copy of the project in tests/$1 in ./build, with the CMake options that follow, and runs
# its tests.
try_consumer() {
  rm -rf consumer build
  cp -r "$source_dir/tests/$1" consumer
  shift
  cmake -S consumer -B build -G Ninja -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@"
  cmake --build build --parallel 2
  ctest --test-dir build --output-on-failure --no-tests=error
}

# Meshes and solves an installed example with the programs under a prefix.
try_programs() {
  "$1/bin/kerf-mesh" "$1/share/kerf/data/geometry/three-element.dat" --cells 50 --check -o wing.png
  "$1/bin/kerf-solve" "$1/share/kerf/data/airfoil.toml" --set 'grid.cells=[38,30]' \
    --set output.frames=1
  test -s wing.png -a -s out/airfoil/solution.pvd -a -s out/airfoil/frame-0001.png
}

# Solves an example with the package kerf that the given Python finds.
try_python() {
  "$1" -B - "$source_dir/data/ramp-reflection.toml" <<'END'
import importlib.resources, sys
import kerf
assert (importlib.resources.files("kerf") / "py.typed").is_file()
report = kerf.solve(sys.argv[1], {"scheme.degree": 2, "grid.cells": [10, 10], "output": {}}).report
assert max(report["error"]["l2"]) < 0.01, report
END
}
