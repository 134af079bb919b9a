# shellcheck shell=bash
# The host process survives bad input, scarce memory and unloading.

build() { compile_c -O1 -g "tests/host/$1.c" "${@:2}" -pthread -ldl -lm -o "$SCRATCH/$1"; }

# The time limit turns a hang into a failure.
runs_silently() {
    local output status
    output=$(cd "$SCRATCH" && timeout 600 "$@" 2>&1)
    status=$?
    echo "$output"
    [ $status = 0 ] && [ -z "$output" ]
}

# passes NAME [ARGUMENT...]
passes() { build "$1" "${LINK[@]}" && runs_silently "./$1" "${@:2}"; }

sweep_is_complete() {
    diff <(sort -u "$SCRATCH/swept") <(exports)
}

reloads() { build reloading && runs_silently "${MEMCHECK[@]}" ./reloading "$RELEASE/libsbc.so"; }

check "bad arguments are refused" passes bad_arguments swept
check "every exported function is given bad arguments" sweep_is_complete
check "bad arguments under valgrind" runs_silently "${MEMCHECK[@]}" ./bad_arguments swept
check "coordinates from 1e-320 to 1e308" passes extreme_coordinates
check "input past each limit is refused" passes limits
check "a rule too large for memory is refused, but can be streamed" passes large_rules
check "memory may run out at any moment" passes scarce_memory
check "dlopen and dlclose, under valgrind" reloads
