#!/usr/bin/env bash
# Installs numpy and matplotlib in target/paper, then runs the manual's studies with the package in python.
# SBC_LIBRARY names the shared library, if that is not the one in target/release.
set -euo pipefail
cd "$(dirname "$0")/.."

target=${CARGO_TARGET_DIR:-target}
export PYTHONPATH=python SBC_LIBRARY=${SBC_LIBRARY:-$target/release/${SHARED:-libsbc.so}}
tools/venv.sh "$target/paper" numpy 'matplotlib>=3.7' 'pillow>=9.1'
exec "$target/paper/bin/python" -B paper/main.py
