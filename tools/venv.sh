#!/usr/bin/env bash
# Usage: tools/venv.sh FOLDER REQUIREMENT...
# Makes a Python virtual environment if there is none, and installs the requirements that it lacks.
set -euo pipefail

folder=${1:?usage: tools/venv.sh FOLDER REQUIREMENT...}
shift
pip=("$folder/bin/python" -m pip --quiet --disable-pip-version-check)

"${pip[@]}" install --no-index "$@" 2>/dev/null && exit
"${pip[@]}" --version >/dev/null 2>&1 || python3 -m venv --clear "$folder"
echo "installing into $folder: $*" >&2
"${pip[@]}" install --only-binary :all: "$@"
