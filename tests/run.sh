#!/usr/bin/env bash
# Usage: tests/run.sh [SUITE...], after `make example`.
# Tests the release build from outside. A suite is a file tests/*/*_test.sh. It is sourced from the
# project's root, and may use the functions below and these variables:
#   RELEASE  the folder of the libraries and the example
#   SCRATCH  an empty folder of its own
#   LINK     the arguments that link the shared library, as an array
#   MEMCHECK valgrind and its options, as an array
set -uo pipefail
cd "$(dirname "$0")/.." || exit

RELEASE=$(cd "${CARGO_TARGET_DIR:-target}/release" && pwd) || exit
export RELEASE
# shellcheck disable=SC2034
LINK=(-L"$RELEASE" "-Wl,-rpath,$RELEASE" -lsbc)
# shellcheck disable=SC2034
MEMCHECK=(valgrind -q --error-exitcode=1 --leak-check=full "--errors-for-leak-kinds=definite,indirect")
work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT
touch "$work/tally"

record() { printf '%-7s %s\n' "$1" "$2" | tee -a "$work/tally"; }

# skip NAME REASON
skip() { record skipped "$1: $2"; }

# check NAME COMMAND...: one test. Its output shows only if it fails; status 77 skips it, as in Automake.
check() {
    local output
    output=$("${@:2}" 2>&1)
    case $? in
    0) record ok "$1" ;;
    77) skip "$1" "$output" ;;
    *) record FAILED "$1" && echo "$output" ;;
    esac
}

# has "TOOL..." NAME: whether the tools are there. If not, NAME is skipped, which in CI is a failure.
has() {
    local tool command missing=()
    for tool in $1; do
        case $tool in
        fortran) command=${FC:-gfortran} ;;
        c++) command=${CXX:-c++} ;;
        *) command=$tool ;;
        esac
        command -v "${command%% *}" >/dev/null || missing+=("$command")
    done
    [ ${#missing[@]} = 0 ] && return
    record "$([ "${CI:-}" = true ] && echo FAILED || echo skipped)" "$2: it needs ${missing[*]}" | tee -a "$work/lacking"
    return 1
}

# check_with "TOOL..." NAME COMMAND...: a test that needs more than a C compiler.
check_with() { ! has "$1" "$2" || check "${@:2}"; }

# CC and CXX may hold several words, as in "ccache gcc".
# shellcheck disable=SC2086
compile_c() { ${CC:-cc} -std=c99 -pedantic-errors -Iinclude "$@"; }
# shellcheck disable=SC2086
compile_cxx() { ${CXX:-c++} -std=c++11 -pedantic-errors -Iinclude "$@"; }

exports_of() { nm -D --defined-only "$1" | awk '{ print $NF }' | sort; }
exports() { exports_of "$RELEASE/libsbc.so"; }

# is_sealed ARCHIVE: it defines no other global name, weak or hidden, than those.
is_sealed() { diff <(readelf -sW "$1" | awk '$5 ~ /GLOBAL|WEAK|UNIQUE/ && $7 != "UND" { print $8 }' | sort) <(exports); }

[ $# != 0 ] || set -- tests/*/*_test.sh
for suite; do
    SCRATCH=$(mktemp -d "$work/suite.XXXXXX") || exit
    export SCRATCH
    # shellcheck source=/dev/null
    (source "$suite") || record FAILED "$suite did not run to its end"
done

if [ -s "$work/lacking" ]; then
    echo && echo "Not run, for want of tools:" && cat "$work/lacking"
    tools/require.sh test --advise
fi
count() { grep -c "^$1 " "$work/tally"; }
echo "$(count ok) passed, $(count FAILED) failed, $(count skipped) skipped"
[ "$(count FAILED)" = 0 ] && [ "$(count ok)" != 0 ]
