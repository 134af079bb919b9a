#!/usr/bin/env bash
# Cross-compiles for AArch64, and runs the exactness tests, with NEON and without, and the examples under qemu.
set -euo pipefail
cd "$(dirname "$0")/.."

triple=aarch64-unknown-linux-gnu
tools=aarch64-linux-gnu
export CARGO=${CARGO:-cargo} RUNNER="qemu-aarch64 -L /usr/$tools"

has_std() { compgen -G "$("$1" --print target-libdir --target $triple 2>/dev/null)/libstd-*.rlib" >/dev/null; }

# Where rustup's Rust lacks the target, Debian's may have it.
if ! has_std "${RUSTC:-rustc}" && has_std /usr/bin/rustc; then export RUSTC=/usr/bin/rustc; fi
if ! has_std "${RUSTC:-rustc}" || ! command -v qemu-aarch64 >/dev/null || ! command -v $tools-gcc >/dev/null; then
    echo "This needs qemu-user, {gcc,g++,gfortran}-$tools, and 'rustup target add $triple'" \
        "or Debian's rustc-web with libstd-rust-web-dev:arm64." >&2
    exit 1
fi

# A folder of its own, since another compiler would make cargo build the host's dependencies again.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-target}/arm CARGO_BUILD_TARGET=$triple
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=$tools-gcc CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=$RUNNER
# In the tests' own profile, LLVM takes minutes over single code units of this target.
"$CARGO" test --locked --release --no-run --lib --test api
SBC_PROFILE=release tests/simd.sh neon portable

LIBRARY=$(cd "$CARGO_TARGET_DIR/$triple/release/deps" && pwd)
ln -sf libsbc.so "$LIBRARY/libsbc.so.0"
LIBRARY=$LIBRARY CC=$tools-gcc CXX=$tools-g++ FC=$tools-gfortran tools/examples.sh
