# shellcheck shell=bash
# The Python package, installed as its users would into new environments outside the checkout.

# shellcheck source=/dev/null
source tests/consumers/support.sh

checkout=$PWD
cargo_dir=$(dirname "$RELEASE")
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
unset PYTHONPATH SBC_LIBRARY

# install ENVIRONMENT PIP_ARGUMENT...: with the pip that `make wheel` has, which saves a copy in each.
install() {
    [ -d "$SCRATCH/$1" ] || python3 -m venv --without-pip "$SCRATCH/$1" || return
    "$cargo_dir/wheel/bin/python" -m pip --python "$SCRATCH/$1/bin/python" --disable-pip-version-check install \
        --no-compile "${@:2}"
}

integrates() {
    cd "$SCRATCH" && [ "$("$1/bin/python" "$checkout/python/examples/first_integral.py")" = 14.250000000000 ] &&
        [ "$("$1/bin/python" -m sbc --version)" = "sbc $version" ]
}

wheel() { echo "$cargo_dir/sbc_cubature-$version-py3-none-manylinux_2_28_$(uname -m).whl"; }

from_wheel() {
    make --no-print-directory wheel && CARGO=false install wheel "$(wheel)" && integrates wheel || return
    cd wheel/lib/*/site-packages && suits_glibc_2_28 sbc/libsbc.so && ls sbc/py.typed sbc_cubature-*/*/THIRD-PARTY-NOTICES.txt &&
        [ "$(printf '%s\n' ./*.dist-info | grep -cvE 'numpy|sbc_cubature')" = 0 ]
}

asks_for_the_extra() {
    ! "$SCRATCH/wheel/bin/python" -m sbc tests/python/files/two_groups.msh 2>"$SCRATCH/said" &&
        grep -F 'sbc-cubature[files]' "$SCRATCH/said" && [ "$(wc -l <"$SCRATCH/said")" = 1 ]
}

passes_its_tests() {
    install wheel "$(wheel)[files]" pytest && cd "$SCRATCH" &&
        PYTHONPYCACHEPREFIX=$SCRATCH/bytecode wheel/bin/python -m pytest -q -p no:cacheprovider "$checkout/tests/python"
}

names_missing_cargo() {
    make_origin && ! CARGO=$SCRATCH/absent install git "git+file://$SCRATCH/origin" >"$SCRATCH/said" 2>&1 &&
        cat "$SCRATCH/said" && grep "cargo is missing.*rustup.*rustc-web" "$SCRATCH/said" && ! grep Traceback "$SCRATCH/said"
}

from_git() {
    CARGO=$checkout/tests/consumers/reusing_cargo.sh CARGO_TARGET_DIR=$cargo_dir install git "git+file://$SCRATCH/origin" &&
        integrates git
}

has "python3 git" "the Python package" || return 0
check "the wheel needs no Rust, only numpy, and glibc 2.28" from_wheel
check "without meshio, a Gmsh file gets one line that names the extra" asks_for_the_extra
check "the installed package passes its tests" passes_its_tests
check "pip names a missing cargo" names_missing_cargo
check "pip installs from a git URL" from_git
