#!/usr/bin/env bash
# Usage: benches/run.sh [GROUP] [--rounds N] [--docs]
# Installs the peers and builds the timers in target/bench, then runs the benchmark.
# SBC_LIBRARY_DIR names the folder of libsbc.so and libsbc.so.0, if that is not target/release.
set -euo pipefail
cd "$(dirname "$0")/.."

target=${CARGO_TARGET_DIR:-target}
library=${SBC_LIBRARY_DIR:-$target/release}
if [ ! -e "$library/libsbc.so.0" ]; then
    echo "There is no libsbc.so.0 in $library. Run make first; the benchmark needs Linux with glibc." >&2
    exit 1
fi
library=$(cd "$library" && pwd)
mkdir -p "$target/bench"
scratch=$(cd "$target/bench" && pwd)

# Debian's package is unpacked rather than installed, which needs no root and leaves the system alone.
find_hcubature() { find "$scratch/hcubature" /usr/lib -maxdepth 4 -name libcubature.so.0 -print -quit 2>/dev/null; }
fetch_hcubature() (
    echo "fetching libcubature0" >&2
    mkdir -p "$scratch/hcubature" && cd "$scratch/hcubature" &&
        apt-get -qq download libcubature0 && dpkg-deb -x libcubature0_*.deb .
)

tools/venv.sh "$scratch/venv" numpy scipy matplotlib threadpoolctl
# A peer that cannot be had is skipped, and the table says so.
tools/venv.sh "$scratch/venv" 'pypolydim>=4,<5' || true
tools/venv.sh "$scratch/venv" 'cadquery-ocp-novtk>=8,<9' || true
tools/venv.sh "$scratch/venv" 'xfem>=2.1,<3' || true
[ -n "$(find_hcubature)" ] || fetch_hcubature || true

# The baselines may use all of this processor's instructions, though the library is built for any.
read -ra cc <<<"${CC:-cc}"
build() {
    "${cc[@]}" -std=gnu99 -O3 -march=native -fno-math-errno -Iinclude benches/c/{support,cells}.c "${@:2}" \
        -o "$scratch/$1" -L"$library" -Wl,-rpath,"$library",-z,now -lsbc -lm -ldl
}
echo "building the timers" >&2
build timer benches/c/{timer,elements}.c benches/c/*_jobs.c
build heap benches/c/heap.c

# A forced OpenBLAS kernel would slow scipy, and LD_LIBRARY_PATH could swap in another libsbc.
exec env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 \
    LD_LIBRARY_PATH="$library${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}" \
    "$scratch/venv/bin/python" -B benches/main.py --scratch "$scratch" --hcubature "$(find_hcubature)" "$@"
