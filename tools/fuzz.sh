#!/usr/bin/env bash
# Usage: tools/fuzz.sh [SECONDS [TARGET...]]
# Fuzzes each target in turn, and stops at the first fault.
# To see the case behind a fault: SBC_FUZZ_TRACE=1 fuzz/target/*/release/TARGET fuzz/artifacts/TARGET/FILE
set -euo pipefail
cd "$(dirname "$0")/../fuzz"

seconds=${1:-300}
targets=("${@:2}")
[ ${#targets[@]} != 0 ] || read -ra targets <<<"$(basename -s .rs targets/*.rs | xargs)"

# Coverage is all that libFuzzer needs, and stable Rust has it. Outside src/capi the library has little unsafe
# code, so debug assertions find more than a sanitizer would.
flags=(
    -Cpasses=sancov-module
    -Cllvm-args=-sanitizer-coverage-{level=3,inline-8bit-counters,pc-table}
    --cfg fuzzing -Cdebug-assertions
)
# Naming the host keeps those flags from build scripts, which do not link libFuzzer.
host=$(rustc -vV | sed -n 's/^host: //p')

for target in "${targets[@]}"; do
    mkdir -p {corpus,artifacts}/"$target"
    RUSTFLAGS="${flags[*]}" cargo run --locked --release --target "$host" --target-dir target --bin "$target" -- \
        -max_total_time="$seconds" -max_len=256 -len_control=0 -timeout=60 \
        -artifact_prefix="$PWD/artifacts/$target/" "corpus/$target"
done
