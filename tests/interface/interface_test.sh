# shellcheck shell=bash
# What has been released stays as it is. Additions are fine.

# A released line may gain words at its end: in C++, Fortran and Python, further optional arguments.
# is_kept RELEASED_LIST PRESENT_LIST
is_kept() {
    awk 'FILENAME == ARGV[1] { for (k = 1; k <= NF; k++) present[start = k == 1 ? $1 : start " " $k]; next }
         !($0 in present) { print "changed or removed: " $0; broken = 1 }
         END { exit broken }' "$2" "$1"
}

keeps_release() {
    tests/interface/describe.sh "$1" >"$SCRATCH/$1" && is_kept "tests/interface/released_$1.txt" "$SCRATCH/$1"
}

# notices_change LANGUAGE SED_SCRIPT: were the tree released as it is, that edit of its description would break it.
notices_change() { ! is_kept "$SCRATCH/$1" <(sed "$2" "$SCRATCH/$1"); }

check "the released C functions, types and constants are kept" keeps_release c
check "a changed constant would be noticed" notices_change c 's/SBC_ONE_BASED 1/&0/'
check "a changed signature would be noticed" notices_change c 's/int64_t max_points/int32_t max_points/'
check "the released CMake targets are kept" keeps_release cmake
check_with gfortran "the released Fortran names and keywords are kept" keeps_release fortran

if has python3 "the released C++ and Python names"; then
    check "the released C++ names and signatures are kept" keeps_release cpp
    check "a changed C++ signature would be noticed" notices_change cpp '/^Options::set_degree/s/(int)/(long)/'
    check "the released Python names and keywords are kept" keeps_release python
    check "a changed Python keyword would be noticed" notices_change python '/^Region.moments/s/center/origin/'
fi

# is_wrapped PATTERN FILE...: outside comments, each function follows the pattern. Images and stamps serve Fortran alone.
is_wrapped() {
    ! comm -23 <(exports | grep -vE '^sbc_(image|stamp)_') \
        <(sed -E 's,(//|#).*,,' "${@:2}" | grep -oE "$1sbc_\w+" | grep -oE 'sbc_\w+' | sort -u) | grep .
}
check "every C function has a C++ wrapper" is_wrapped '\b' include/sbc/*.hpp
check "every C function has a Python wrapper" is_wrapped 'lib\.' python/sbc/*.py

# C11 lets a typedef, a prototype or a macro be repeated only if it is the same.
agrees_with_contract() {
    compile_c -std=c11 -Wall -Wextra -Werror -fsyntax-only -include "$1" -x c include/sbc.h &&
        ! comm -23 <(names_in "$1") <(names_in include/sbc.h) | grep -vE '^SBC_(CONTRACT|ADDITIONS)_H'
}

names_in() { grep -v '^#include' "$1" | compile_c -E -P -dD -x c - | grep -oiE '\bsbc_\w+' | sort -u; }

# SBC_CONTRACT may name a header that sbc.h must agree with.
for contract in "${SBC_CONTRACT:-../shared/abi.h}" ../shared/additions.h; do
    if [ -f "$contract" ]; then
        check "sbc.h declares all of ${contract##*/}, alike" agrees_with_contract "$contract"
    else
        skip "sbc.h declares all of ${contract##*/}, alike" "there is no $contract"
    fi
done
