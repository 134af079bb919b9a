#!/bin/sh
# Usage: tools/build.sh TARGET_DIR [RUST_TARGET]
# The release build, for make, CMake and pip: the libraries, and the notices that go with them.
set -eu
cd "$(dirname "$0")/.."

sh tools/check_cargo.sh
built=$1/${2:+$2/}release
mkdir -p "$built"
artifacts=$(mktemp "$built/artifacts.XXXXXX")
trap 'rm -f "$artifacts"' EXIT

"${CARGO:-cargo}" build --locked --release --target-dir "$1" ${2:+--target "$2"} \
    --message-format json-render-diagnostics >"$artifacts"
sh tools/seal_archive.sh "$built"
sh tools/notices.sh "$artifacts" ${2:+"$2"} >"$built/THIRD-PARTY-NOTICES.txt"
