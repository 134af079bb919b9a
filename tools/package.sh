#!/usr/bin/env bash
# Packs an installed prefix as target/sbc-cubature-VERSION-SYSTEM-MACHINE.tar.gz.
set -euo pipefail
cd "$(dirname "$0")/.."

mkdir -p "${CARGO_TARGET_DIR:=target}"
target=$(cd "$CARGO_TARGET_DIR" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cmake -S . -B "$work/build" -DSBC_CARGO_TARGET_DIR="$target"
cmake --build "$work/build"
version=$(sed -n 's/^Version: //p' "$work/build/sbc-cubature.pc")
name=sbc-cubature-$version-$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m)
cmake --install "$work/build" --prefix "$work/$name"
tar -czf "$work/$name.tar.gz" -C "$work" "$name"
mv "$work/$name.tar.gz" "$target"
echo "wrote $target/$name.tar.gz"
