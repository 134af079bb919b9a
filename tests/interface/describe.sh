#!/usr/bin/env bash
# Usage: tests/interface/describe.sh c|cpp|fortran|python|cmake
# Prints the public interface of the tree, one fact a line. A release adds the new lines to released_*.txt.
set -euo pipefail
cd "$(dirname "$0")/../.."
export LC_ALL=C

# The names of arguments count too, since they are the keywords of the Fortran module sbc_c.
describe_c() {
    local header
    header=$(grep -v '^#include' include/sbc.h)
    # shellcheck disable=SC2086
    ${CC:-cc} -E -dM -x c - <<<"$header" | grep '^#define SBC_.* .'
    # shellcheck disable=SC2086
    ${CC:-cc} -E -P -x c - <<<"$header" | tr -s ' \n' ' ' | sed 's/( /(/g' | tr ';' '\n' | sed -n 's/^ *\([^ ].*\)/\1;/p'
}

describe_cmake() {
    grep -oE 'add_library\(sbc::\w+' cmake/sbcTargets.cmake | sed 's/.*(//'
    sed -n 's/^ *sbc_add_fortran_target(\([a-z_]*\) .*/sbc::\1/p' cmake/sbcTargets.cmake
}

describe_cpp() { python3 tests/interface/cpp_names.py include/sbc/*.hpp; }

describe_python() { python3 tests/interface/python_names.py python/sbc; }

# What the compiler finds in a program that says `use sbc`.
describe_fortran() {
    modules=$(mktemp -d)
    trap 'rm -rf "$modules"' EXIT
    sed 's|^|fortran/|' fortran/sources.txt | xargs gfortran -fsyntax-only -J"$modules"
    echo 'use sbc; end' >"$modules/user.f90"
    gfortran -fsyntax-only -I"$modules" -fdump-fortran-original "$modules/user.f90" | awk -f tests/interface/fortran_names.awk
}

"describe_$1" | sort -u
