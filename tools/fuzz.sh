#!/usr/bin/env bash
# Usage: tools/fuzz.sh [SECONDS [TARGET...]]
# Fuzzes each target in turn, and stops at the first fault. Installs cargo-fuzz if it is missing.
# To see the case behind a fault: SBC_FUZZ_TRACE=1 fuzz/target/*/release/TARGET fuzz/artifacts/TARGET/FILE
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-300}
targets=("${@:2}")

if ! cargo +nightly --version >/dev/null 2>&1; then
    echo "missing: a nightly Rust (rustup toolchain install nightly)" >&2
    exit 1
fi
cargo fuzz --version >/dev/null 2>&1 || cargo install --locked cargo-fuzz
[ ${#targets[@]} != 0 ] || read -ra targets <<<"$(cargo fuzz list | xargs)"

# Outside src/capi the library has little unsafe code, so debug assertions find more than a sanitizer would.
for target in "${targets[@]}"; do
    cargo +nightly fuzz run --sanitizer none --release --debug-assertions --codegen-units 64 \
        --target-dir fuzz/target "$target" -- -max_total_time="$seconds" -max_len=256 -len_control=0 -timeout=60
done
