#!/usr/bin/env bash
# Installs numpy and matplotlib in target/paper, then runs the paper's studies.
# SBC_LIBRARY_DIR names the folder of the shared library, if that is not target/release.
set -euo pipefail
cd "$(dirname "$0")/.."

target=${CARGO_TARGET_DIR:-target}
export SBC_LIBRARY_DIR=${SBC_LIBRARY_DIR:-$target/release}
tools/venv.sh "$target/paper" numpy 'matplotlib>=3.6' 'pillow>=9.1'
exec "$target/paper/bin/python" -B paper/main.py
