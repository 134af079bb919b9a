# shellcheck shell=bash
# The header and the shared library's name and symbols.

strict=(-Wall -Wextra -Wundef -Werror -fsyntax-only)
check "sbc.h alone is C99" compile_c "${strict[@]}" -Wstrict-prototypes -x c include/sbc.h
check_with c++ "sbc.h alone is C++11" compile_cxx "${strict[@]}" -x c++ include/sbc.h

has_soname() { readelf -d "$RELEASE/libsbc.so" | grep SONAME | tee /dev/stderr | grep -qF '[libsbc.so.0]'; }
check "the SONAME is libsbc.so.0" has_soname

exports_the_header() {
    # The preprocessor drops the comments, which name functions too.
    grep -v '^#include' include/sbc.h | compile_c -E -P -x c - | grep -oE '\w+\(' | tr -d '(' |
        sort >"$SCRATCH/declared" &&
        exports >"$SCRATCH/exported" &&
        diff "$SCRATCH/declared" "$SCRATCH/exported"
}
check "libsbc.so exports exactly the header's functions" exports_the_header
