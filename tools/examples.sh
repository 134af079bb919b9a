#!/usr/bin/env bash
# Usage: tools/examples.sh [EXAMPLE...], after `make`.
# Builds and runs the examples in target/examples, and prints each command. One whose compiler is missing is skipped.
# For another machine, LIBRARY names the folder of its libsbc.so.0, RUNNER its emulator, and CC, CXX and FC its compilers.
set -euo pipefail
cd "$(dirname "$0")/.."

root=$PWD
target=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)
library=${LIBRARY:-$target/release}
link=(-L"$library" "-Wl,-rpath,$library" -lsbc -lm)
read -ra cc <<<"${CC:-cc}"
read -ra cxx <<<"${CXX:-c++}"
read -ra fc <<<"${FC:-gfortran}"
read -ra runner <<<"${RUNNER:-}"
mapfile -t modules < <(sed "s|^|$root/fortran/|" fortran/sources.txt)
[ $# != 0 ] || set -- c_examples/* cpp_examples/* fortran/examples/* python/examples/*.py
for example; do
    [ -e "$example" ] || { echo "There is no example $example; docs/examples.md lists them." >&2 && exit 1; }
done

show() {
    local words="$*"
    echo "\$ ${words//"$root/"/}"
    "$@"
}

has() { command -v "$1" >/dev/null || { echo "skipped: it needs $1" && return 1; }; }

is_native() { [ ${#runner[@]} = 0 ] || { echo "skipped: it is not cross-compiled" && return 1; }; }

run() {
    local source=$root/$1 program arguments=()
    program=$(basename "$1")
    program=./${program%.*}
    case $1 in
    *mpi_*.c)
        is_native && has mpicc && has mpirun || return 0
        show mpicc -O2 -I"$root/include" "$source" "${link[@]}" -o "$program"
        # Open MPI otherwise refuses root, or more ranks than cores.
        OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
            OMPI_MCA_btl=${OMPI_MCA_btl:-^tcp} show mpirun -n 2 "$program" 20
        return
        ;;
    *.py)
        is_native && has python3 || return 0
        "$root/tools/venv.sh" "$target/python" numpy
        PYTHONPATH=$root/python SBC_LIBRARY=$library/${SHARED:-libsbc.so} show "$target/python/bin/python" -B "$source"
        return
        ;;
    *.c) show "${cc[@]}" -O2 -I"$root/include" "$source" "${link[@]}" -o "$program" ;;
    *.cpp)
        has "${cxx[0]}" || return 0
        show "${cxx[@]}" -std=c++17 -O2 -I"$root/include" "$source" "${link[@]}" -o "$program"
        ;;
    *.f90)
        has "${fc[0]}" || return 0
        [ -n "${objects:-}" ] || show "${fc[@]}" -c "${modules[@]}"
        objects=(./*.o)
        show "${fc[@]}" -O2 "$source" "${objects[@]}" "${link[@]}" -o "$program"
        ;;
    *) show "${cc[@]}" -O2 -I"$root/include" "$source"/*.c "${link[@]}" -o "$program" ;;
    esac
    [ "$program" != ./integrate_off ] || arguments=(-o rule.vtu)
    show "${runner[@]}" "$program" "${arguments[@]}"
}

rm -rf "$target/examples" && mkdir "$target/examples" && cd "$target/examples"
for example; do
    printf '\n== %s\n' "$example"
    run "$example"
done
