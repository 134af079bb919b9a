#!/usr/bin/env bash
# Lints every C, C++, Fortran, Python and shell file, and the order of imports in src. The Makefile lints the Rust.
set -euo pipefail
cd "$(dirname "$0")/.."

sources() { find benches c_examples paper tests tools -name "$1" | sort; }

python3 tools/imports.py src

# The harnesses in tests/docs include the manual's snippets.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tests/docs/extract.sh "$work" README.md docs/*.md

# Some warnings come only from the optimiser, so this compiles in full.
strict=(-O2 -Wall -Wextra -Wshadow -pedantic -Werror -Iinclude -I"$work" -c -o /dev/null)
read -ra cc <<<"${CC:-cc}"
read -ra cxx <<<"${CXX:-c++}"

sources '*.c' | grep -v mpi_ | while read -r file; do "${cc[@]}" -std=c99 "${strict[@]}" "$file"; done
sources 'mpi_*.c' | while read -r file; do mpicc -std=c99 "${strict[@]}" "$file"; done
# The other C++ files are slow to compile, so their suites do that once, with these warnings.
"${cxx[@]}" -std=c++17 -Wconversion -Wsign-conversion -Wold-style-cast "${strict[@]}" cpp_examples/first_integral.cpp
"${cxx[@]}" -std=c++11 "${strict[@]}" tests/c/*.cpp
sources '*.sh' | xargs shellcheck .ci/run

venv=${CARGO_TARGET_DIR:-target}/lint
tools/venv.sh "$venv" 'ruff==0.17.*' 'mypy==2.5.*' numpy
"$venv/bin/ruff" format --no-cache --quiet --diff benches paper python tests tools
"$venv/bin/ruff" check --no-cache --quiet benches paper python tests tools
# One folder at a time, because their modules share names.
for folder in python benches paper tools; do
    "$venv/bin/mypy" --cache-dir "$venv/cache" --no-error-summary "$folder"
done

# Modules come before the files that use them.
checks=tests/fortran/checks.f90
{ sed 's|^|fortran/|' fortran/sources.txt && echo $checks && sources '*.f90' | grep -vx $checks &&
    find fortran/examples -name '*.f90'; } |
    while read -r file; do
        gfortran -std=f2018 -O2 -fopenmp -Wall -Wextra -pedantic -Werror -J"$work" -I"$work" -c -o /dev/null "$file"
    done
