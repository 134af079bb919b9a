#!/usr/bin/env bash
# Usage: tests/simd.sh [LEVEL...]
# Reruns the exactness tests on those instruction sets, or on each that this processor has. SBC_SIMD caps the dispatch.
# SBC_PROFILE may name another profile of cargo's.
set -euo pipefail
cd "$(dirname "$0")/.."

has() {
    case $1 in
    avx512) grep -qsw avx512_vbmi2 /proc/cpuinfo ;; # Skylake and Cascade Lake lack it, and get AVX2
    avx2) grep -qsw avx2 /proc/cpuinfo ;;
    neon) [[ $(uname -m) =~ ^(aarch64|arm64)$ ]] ;;
    portable) true ;;
    esac
}

# cargo also succeeds when the filter matches nothing, so look for a count.
passes() {
    local output
    output=$("${CARGO:-cargo}" test --locked --quiet --profile "${SBC_PROFILE:-test}" "$@" 2>&1) &&
        grep '^test result: ok\. [1-9]' <<<"$output" && return
    echo "$output"
    return 1
}

levels=("$@")
[ $# != 0 ] || levels=(avx512 avx2 neon portable)
for level in "${levels[@]}"; do
    if [ $# = 0 ] && ! has "$level"; then
        echo "SBC_SIMD=$level: skipped, not on this processor"
        continue
    fi
    echo "SBC_SIMD=$level"
    SBC_SIMD=$level passes --lib host::simd # that the cap takes effect
    SBC_SIMD=$level passes --test api exactness
done
