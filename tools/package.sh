#!/usr/bin/env bash
# Usage: tools/package.sh tarball|wheel
# Writes to target an installed prefix as sbc-cubature-VERSION-SYSTEM-MACHINE.tar.gz, or the Python package as a wheel.
set -euo pipefail
cd "$(dirname "$0")/.."

mkdir -p "${CARGO_TARGET_DIR:=target}"
target=$(cd "$CARGO_TARGET_DIR" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# RHEL 8 has glibc 2.28. SBC_GLIBC may name another version, or be empty for that of this machine.
glibc=
! getconf GNU_LIBC_VERSION >/dev/null 2>&1 || glibc=${SBC_GLIBC-2.28}

tarball() {
    local version name
    cmake -S . -B "$work/build" -DSBC_CARGO_TARGET_DIR="$target"
    cmake --build "$work/build"
    version=$(sed -n 's/^Version: //p' "$work/build/sbc-cubature.pc")
    name=sbc-cubature-$version-$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m)
    cmake --install "$work/build" --prefix "$work/$name"
    [ -z "$glibc" ] || tools/relink.sh "$work/$name/lib/libsbc.a" "$work/$name/lib/libsbc.so.0" "$glibc"
    tar -czf "$work/out/$name.tar.gz" -C "$work" "$name"
}

wheel() {
    tools/venv.sh "$target/wheel" hatchling
    SBC_GLIBC=$glibc "$target/wheel/bin/python" -B -m hatchling build --target wheel --directory "$work/out" >/dev/null
}

mkdir "$work/out"
"${1:?usage: tools/package.sh tarball|wheel}"
name=$(ls "$work/out")
mv "$work/out/$name" "$target"
echo "wrote $target/$name"
