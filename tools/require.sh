#!/usr/bin/env bash
# Usage: tools/require.sh test|lint [--install | --try | --advise]
# Names the missing tools of a make target, and their packages.
#   --install  adds those that apt or rustup can, through sudo if need be
#   --try      adds them only as root, and fails only for want of what no test can do without
#   --advise   prints only the command that installs the rest
set -euo pipefail

target=${1:?usage: tools/require.sh test|lint [--install | --try | --advise]}
may_install=${2:-}
packages=()
status=0

# need COMMAND DEBIAN_PACKAGE...
need() {
    command -v "${1%% *}" >/dev/null || lack "$@"
}

# lack WHAT DEBIAN_PACKAGE...
lack() {
    [ "$may_install" = --advise ] || echo "missing: $1 (Debian package: ${*:2})" >&2
    for package in "${@:2}"; do
        [[ " ${packages[*]:-} " = *" $package "* ]] || packages+=("$package")
    done
}

# need_cargo SUBCOMMAND RUSTUP_COMPONENT
need_cargo() {
    "${CARGO:-cargo}" "$1" --version >/dev/null 2>&1 && return
    echo "missing: cargo $1 (rustup component add $2)" >&2
    [ "$may_install" = --install ] && rustup component add "$2" && return
    status=1
}

find_missing() {
    packages=()
    need "${CC:-cc}" gcc libc6-dev
    need "${CXX:-c++}" g++
    need "${FC:-gfortran}" gfortran
    need mpicc libopenmpi-dev openmpi-bin
    python3 -c 'import ensurepip' 2>/dev/null || lack "python3 with venv" python3-venv
    case $1 in
    test)
        pkg-config --exists eigen3 2>/dev/null || lack Eigen libeigen3-dev
        need mpirun openmpi-bin
        need cmake cmake
        need git git
        need pkg-config pkg-config
        need valgrind valgrind
        need nm binutils
        need readelf binutils
        need objcopy binutils
        ;;
    lint)
        need shellcheck shellcheck
        ;;
    esac
}

apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    command -v apt-get >/dev/null || return
    if [ "$(id -u)" != 0 ]; then
        [ "$may_install" = --install ] || return
        sudo -n true 2>/dev/null || return
        apt=(sudo -n "${apt[@]}")
    fi
    echo "installing: $*" >&2
    # One unreachable source fails the update, though the others may have the packages.
    "${apt[@]}" update || true
    "${apt[@]}" install -y --no-install-recommends "$@"
}

"$(dirname "$0")/check_cargo.sh"
if [ "$target" = lint ]; then
    need_cargo fmt rustfmt
    need_cargo clippy clippy
fi
find_missing "$target"
if [ ${#packages[@]} != 0 ] && [[ $may_install = --install || $may_install = --try ]] && apt_install "${packages[@]}"; then
    find_missing "$target"
fi
if [ "$may_install" = --advise ]; then
    [ ${#packages[@]} = 0 ] || echo "To run those too: sudo apt-get install ${packages[*]}"
elif [ "$may_install" = --try ] && [[ ! " ${packages[*]:-} " =~ \ (gcc|binutils)\  ]]; then
    [ ${#packages[@]} = 0 ] || echo "The suites that need these will be skipped." >&2
elif [ ${#packages[@]} != 0 ]; then
    echo "Install these packages, or your system's equivalents, and try again: ${packages[*]}" >&2
    status=1
fi
exit $status
