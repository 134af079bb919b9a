# shellcheck shell=bash
# libsbc.a gives its host the header's functions and nothing else, however it is linked.

archive=$RELEASE/libsbc.a
whole=("-Wl,--whole-archive" "$archive" "-Wl,--no-whole-archive")
system=(-pthread -ldl -lm)

check "libsbc.a exports exactly the header's functions" is_sealed "$archive"

# passes SOURCE LINKER_ARGUMENT...
passes() { compile_c -O1 "$@" "${system[@]}" -o "$SCRATCH/program" && (cd "$SCRATCH" && ./program); }
check "the whole archive leaves the host's libm alone" passes tests/c/host_libm.c "${whole[@]}"
check "a failed allocation unwinds within the archive" passes tests/host/scarce_memory.c "$archive" -Wl,--gc-sections

in_shared_library() {
    compile_c -shared "${whole[@]}" "${system[@]}" -o "$SCRATCH/libhost.so" &&
        diff <(exports_of "$SCRATCH/libhost.so") <(exports)
}
check "a shared library made of the archive exports the same" in_shared_library

beside_rust() {
    local other=$SCRATCH/libother.a
    "${RUSTC:-rustc}" --edition 2024 --crate-type staticlib tests/c/other_library.rs -o "$other" || return
    cat >"$SCRATCH/both.c" <<'END'
#include "sbc.h"
int other_catches_its_panic(void);
int main(void) {
    double node, weight;
    return sbc_gauss_jacobi(1, 0, &node, &weight) != SBC_OK || !other_catches_its_panic();
}
END
    {
        passes "$SCRATCH/both.c" "$archive" "$other" && passes "$SCRATCH/both.c" "$other" "$archive" &&
            passes "$SCRATCH/both.c" -Wl,--whole-archive "$archive" "$other" -Wl,--no-whole-archive
    } 2>"$SCRATCH/printed"
    cat "$SCRATCH/printed"
    [ "$(grep -c "the other library's panic" "$SCRATCH/printed")" = 3 ]
}
check "libsbc.a links beside another Rust library" beside_rust

make_is_idle() {
    touch "$SCRATCH/before" && make --no-print-directory all && is_sealed "$archive" &&
        [ ! "$archive" -nt "$SCRATCH/before" ] && [ ! "$RELEASE/libsbc.so" -nt "$SCRATCH/before" ]
}
check "a second make neither links nor seals again" make_is_idle
