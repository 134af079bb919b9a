#!/usr/bin/env bash
# After `make`: prints the cost of an element loop in Fortran, beside that in C.
set -euo pipefail
cd "$(dirname "$0")/../.."

root=$PWD
release=$(cd "${CARGO_TARGET_DIR:-target}/release" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mapfile -t modules < <(sed "s|^|$root/fortran/|" fortran/sources.txt)
cd "$work"
"${CC:-cc}" -O2 -I"$root/include" -c "$root/benches/fortran/loop.c" "$root/benches/c/support.c"
"${FC:-gfortran}" -O2 "${modules[@]}" "$root/benches/fortran/loop.f90" loop.o support.o \
    -L"$release" -Wl,-rpath,"$release" -lsbc
./a.out
