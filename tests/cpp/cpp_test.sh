# shellcheck shell=bash
# The C++ header.

# build NAME COMPILER_ARGUMENT...
build() {
    compile_cxx -std=c++17 -Wall -Wextra -Wshadow -Werror "${@:2}" "tests/cpp/$1.cpp" "${LINK[@]}" -pthread -o "$SCRATCH/$1"
}

passes() { build "$@" && cd "$SCRATCH" && "./$1"; }

under_valgrind() { cd "$SCRATCH" && "${MEMCHECK[@]}" ./main; }

with_eigen() {
    local folder
    folder=$(pkg-config --cflags-only-I eigen3 2>/dev/null) || { echo "Eigen is not installed" && return 77; }
    folder=${folder% }
    passes eigen -isystem "${folder#-I}"
}

asks_for_cxx17() {
    local said
    ! said=$(compile_cxx -std=c++14 -fsyntax-only -x c++ include/sbc.hpp 2>&1) && grep "needs C++17" <<<"$said"
}

instructions() {
    valgrind --tool=callgrind --callgrind-out-file=/dev/null --toggle-collect='loop_in_*' "$SCRATCH/element_loop" "$1" \
        2>&1 >"$SCRATCH/sum_$1" | sed -n 's/.*Collected : //p'
}

# Each of its 2,000 elements may take one more call, for the dimension, and a few more tests.
costs_nothing() {
    local c cpp
    build element_loop -O2 && c=$(instructions c) && cpp=$(instructions c++) || return
    echo "$c instructions in C, and $cpp in C++"
    cmp "$SCRATCH/sum_c" "$SCRATCH/sum_c++" && ((c > 0 && cpp - c <= 2000 * 50))
}

has c++ "the C++ header" || return 0
check "the C++ classes and functions" passes main
check_with valgrind "the C++ classes under valgrind" under_valgrind
check "C++ with Eigen" with_eigen
check "the C++ header in C++20" compile_cxx -std=c++20 -Wall -Wextra -Werror -fsyntax-only cpp_examples/first_integral.cpp
check "the C++ header asks for C++17" asks_for_cxx17
check_with valgrind "an element loop in C++ takes the instructions of one in C" costs_nothing
