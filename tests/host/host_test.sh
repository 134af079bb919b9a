# shellcheck shell=bash
# The host process survives bad input, scarce memory, forks and unloading.

build() { compile_c -O1 -g "tests/host/$1.c" "${@:2}" -pthread -ldl -lm -o "$SCRATCH/$1"; }

# The time limit turns a hang into a failure.
runs_silently() {
    local output status
    output=$(cd "$SCRATCH" && timeout 600 "$@" 2>&1)
    status=$?
    echo "$output"
    [ $status != 77 ] || return 77
    [ $status = 0 ] && [ -z "$output" ]
}

# passes NAME [ARGUMENT...]
passes() { build "$1" "${LINK[@]}" && runs_silently "./$1" "${@:2}"; }

sweep_is_complete() {
    diff <(sort -u "$SCRATCH/swept") <(exports)
}

reloads() { build reloading && runs_silently "${MEMCHECK[@]}" ./reloading "$RELEASE/libsbc.so"; }

loads_without_memory() { build loaded_without_memory && runs_silently ./loaded_without_memory "$RELEASE/libsbc.so"; }

# The library makes sure of 64 kB before it touches them, which must leave room for the loader's own needs.
thread_locals_are_small() { (($(readelf -lW "$RELEASE/libsbc.so" | awk '$1 == "TLS" { print $6 }') < 32768)); }

rust_panics_are_printed() {
    "${RUSTC:-rustc}" --edition 2024 tests/host/rust_host.rs --extern sbc="$RELEASE/libsbc.rlib" -L "$RELEASE/deps" \
        -o "$SCRATCH/rust_host" && "$SCRATCH/rust_host" 2>"$SCRATCH/printed" &&
        grep "the host's own panic" "$SCRATCH/printed"
}

reads_simd_setting() { passes simd_setting "" && passes simd_setting AVX2 && passes simd_setting neon; }

# The tunable makes glibc choose the libm of a processor without FMA.
processors_agree() {
    local program=$SCRATCH/singular_integrals
    build singular_integrals "${LINK[@]}" && "$program" >"$SCRATCH/here" && "$program" | cmp - "$SCRATCH/here" &&
        SBC_SIMD=portable GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4 "$program" >"$SCRATCH/older" || return
    paste "$SCRATCH/here" "$SCRATCH/older" |
        awk '!(($1 - $2) ^ 2 < (1e-13 * $1) ^ 2) { print; differs = 1 } END { exit differs || NR == 0 }'
}

check "bad arguments are refused" passes bad_arguments swept
check "every exported function is given bad arguments" sweep_is_complete
check_with valgrind "bad arguments under valgrind" runs_silently "${MEMCHECK[@]}" ./bad_arguments swept
check "coordinates from 1e-320 to 1e308" passes extreme_coordinates
check "smooth cuts at every size" passes level_sets
check "crack-tip rules at every size" passes cracks
check "input past each limit is refused" passes limits
check "a rule too large for memory is refused, but can be streamed" passes large_rules
check "memory may run out at any moment" passes scarce_memory
check_with valgrind "dlopen and dlclose, under valgrind" reloads
check "a first call under dlopen with a full heap" loads_without_memory
check "the thread-local values fit the room that is checked for them" thread_locals_are_small
check "a fork at each instruction of another thread's first calls" passes fork_in_first_call
check "a Rust host's panic in a callback is printed" rust_panics_are_printed
check "an unknown SBC_SIMD is refused" reads_simd_setting
check "like processors give the same bits, and unlike ones agree to round-off" processors_agree
check "the portable switch of the floating-point environment" passes portable_float_env
