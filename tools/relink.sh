#!/usr/bin/env bash
# Usage: tools/relink.sh ARCHIVE OUTPUT GLIBC
# Links a sealed libsbc.a as a shared library that loads with that version of glibc, or any later.
# Zig's linker knows each version's symbols. It is installed from PyPI, beside cargo's builds.
set -euo pipefail

venv=${CARGO_TARGET_DIR:-target}/zig
"$(dirname "$0")/venv.sh" "$venv" 'ziglang==0.17.*'
export ZIG_GLOBAL_CACHE_DIR=$venv/cache ZIG_LOCAL_CACHE_DIR=$venv/cache

# Running out of memory unwinds, which is tested with GCC's unwinder and not with Zig's own.
# shellcheck disable=SC2086 # CC may hold several words
unwinder=$(${CC:-cc} -print-file-name=libgcc_s.so.1)
"$venv/bin/python" -m ziglang cc -target "$(uname -m)-linux-gnu.$3" -shared -s \
    -Wl,-soname,libsbc.so.0,-z,nodelete,-z,defs -Wl,--whole-archive "$1" -Wl,--no-whole-archive "$unwinder" -o "$2"
