#!/bin/sh
# Fails with one line if cargo is missing, or older than Cargo.toml asks. CARGO may name the program.
set -eu
cd "$(dirname "$0")/.."

least=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
found=$("${CARGO:-cargo}" --version 2>/dev/null | sed -n 's/^cargo \([0-9]*\.[0-9]*\).*/\1/p')
if [ -z "$found" ]; then
    fault="cargo is missing"
elif [ "$(printf '%s\n' "$least" "$found" | sort -t. -k1,1n -k2,2n | head -n 1)" != "$least" ]; then
    fault="cargo $found is too old"
else
    exit 0
fi
echo "libsbc needs Rust $least or later, and $fault: install it with rustup (https://rustup.rs), or Debian's rustc-web and cargo-web." >&2
exit 1
