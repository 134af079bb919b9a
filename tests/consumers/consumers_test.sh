# shellcheck shell=bash
# Each way of getting libsbc into a project, from outside the checkout.

# shellcheck source=/dev/null
source tests/consumers/support.sh

checkout=$PWD
cargo_dir=$(dirname "$RELEASE")
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
project=$SCRATCH/project
mkdir "$project"
cp tests/consumers/{CMakeLists.txt,legacy.f} {c_examples,cpp_examples,fortran/examples}/first_integral.* "$project"

integrates() { [ "$("$1")" = 14.250000000000 ]; }

# consume NAME LANGUAGES CMAKE_ARGUMENT...
consume() {
    local build=$SCRATCH/$1 language
    cmake -S "$project" -B "$build" -DUSES="${2// /;}" "${@:3}" && cmake --build "$build" -j 2 || return
    for language in $2; do
        integrates "$build/${language}_shared" && integrates "$build/${language}_static" || return
        readelf -d "$build/${language}_shared" | grep 'NEEDED.*libsbc\.so\.0' || return
        ! readelf -d "$build/${language}_static" | grep libsbc || return
    done
}

install_and_move() {
    cmake -S . -B "$SCRATCH/build" -DSBC_CARGO_TARGET_DIR="$cargo_dir" -DCMAKE_INSTALL_PREFIX="$SCRATCH/first" &&
        cmake --build "$SCRATCH/build" && cmake --install "$SCRATCH/build" || return
    mv "$SCRATCH/first" "$SCRATCH/moved"
    rm -r "$SCRATCH/build"
    is_sealed "$SCRATCH/moved/lib/libsbc.a" && ! grep -rIl -e "$SCRATCH" -e "$checkout" "$SCRATCH/moved"
}

carries_notices() {
    local notices=$SCRATCH/moved/share/doc/sbc-cubature/THIRD-PARTY-NOTICES.txt crate
    while read -r crate; do
        grep -A 2 "^==== $crate " "$notices" | grep '^---- LICEN' || return
    done < <(sed -n '/^\[dependencies\]/,/^$/s/ = .*//p' Cargo.toml)
}

without_fortran() { FC=/nonexistent consume c_only C -DCMAKE_PREFIX_PATH="$SCRATCH/moved"; }

legacy_code() {
    local flags=
    ${FC:-gfortran} --version | grep -q '^GNU' && flags="-fno-automatic -std=f2008 -fdefault-real-8"
    consume legacy Fortran -DCMAKE_PREFIX_PATH="$SCRATCH/moved" -DLEGACY=ON -DCMAKE_Fortran_FLAGS="$flags" &&
        "$SCRATCH/legacy/legacy"
}

# A cargo and a rustc that fail stand in for a machine without Rust.
from_tarball() {
    make --no-print-directory package && mkdir "$SCRATCH/unpacked" "$SCRATCH/bin" || return
    tar -xzf "$cargo_dir/sbc-cubature-$version"-*.tar.gz -C "$SCRATCH/unpacked" --strip-components 1 || return
    is_sealed "$SCRATCH/unpacked/lib/libsbc.a" && suits_glibc_2_28 "$SCRATCH/unpacked/lib/libsbc.so.0" || return
    ln -s "$(type -P false)" "$SCRATCH/bin/cargo" && ln -s cargo "$SCRATCH/bin/rustc"
    PATH=$SCRATCH/bin:$PATH consume tarball "C Fortran" -DCMAKE_PREFIX_PATH="$SCRATCH/unpacked"
}

# The library of the tarball is linked anew, so it must unwind as the other does.
tarball_survives() {
    local library=$SCRATCH/unpacked/lib
    cd "$SCRATCH" && compile_c -I"$checkout/include" -O1 "$checkout/tests/host/scarce_memory.c" -L"$library" \
        -Wl,-rpath,"$library" -lsbc -pthread -lm -o scarce && ./scarce || return
    compile_c -I"$checkout/include" -O1 "$checkout/tests/host/loaded_without_memory.c" -pthread -ldl -lm -o loaded &&
        ./loaded "$library/libsbc.so.0"
}

from_git() {
    make_origin && consume fetched "C CXX Fortran" -DFROM_GIT="file://$SCRATCH/origin" \
        -DSBC_CARGO="$checkout/tests/consumers/reusing_cargo.sh" -DSBC_CARGO_TARGET_DIR="$cargo_dir"
}

starts_when_installed() {
    local language
    cmake --install "$SCRATCH/fetched" --prefix "$SCRATCH/solver" && rm -r "$SCRATCH/fetched" || return
    mv "$SCRATCH/solver" "$SCRATCH/moved solver"
    for language in C CXX Fortran; do
        integrates "$SCRATCH/moved solver/bin/${language}_shared" || return
        # An empty entry would be the working directory.
        ! readelf -d "$SCRATCH/moved solver/bin/${language}_shared" | grep -E 'PATH.*(\[:|::|:\])' || return
    done
}

# says_once VERSION_OUTPUT WORDS COMMAND...: with a cargo that prints so, the command fails with one line on Rust.
says_once() {
    printf '#!/bin/sh\necho %s\n' "$1" >"$SCRATCH/cargo" && chmod +x "$SCRATCH/cargo" || return
    ! "${@:3}" >"$SCRATCH/said" 2>&1 && cat "$SCRATCH/said" &&
        [ "$(grep -c "Rust 1.* $2.*rustup.*rustc-web" "$SCRATCH/said")" = 1 ]
}

# A cargo that only repeats what it is told stands in for one with the target.
cross_compiles() {
    # shellcheck disable=SC2016
    says='[ "$1" = --version ] && echo cargo 1.999.0 || { echo "$* $CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER" >&2; false; }'
    printf '#!/bin/sh\n%s\n' "$says" >"$SCRATCH/cargo" && chmod +x "$SCRATCH/cargo" || return
    cmake -S . -B "$SCRATCH/cross" -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=arm64 -DSBC_CARGO="$SCRATCH/cargo" &&
        { cmake --build "$SCRATCH/cross" 2>&1 || true; } | grep -E -- '--target aarch64-unknown-linux-gnu .* /.+'
}

# shellcheck disable=SC2046,SC2086 # pkg-config prints several words
with_pkg_config() {
    export PKG_CONFIG_PATH=$SCRATCH/moved/lib/pkgconfig LD_LIBRARY_PATH=$SCRATCH/moved/lib
    cd "$project" && [ "$(pkg-config --modversion sbc-cubature)" = "$version" ] || return
    ${CC:-cc} first_integral.c $(pkg-config --cflags --libs sbc-cubature) -o c && integrates ./c || return
    ${CXX:-c++} -std=c++17 first_integral.cpp $(pkg-config --cflags --libs sbc-cubature) -o cxx && integrates ./cxx || return
    ${FC:-gfortran} $(pkg-config --variable=fortran_sources sbc-cubature) first_integral.f90 \
        $(pkg-config --libs sbc-cubature) -o fortran && integrates ./fortran
}

check "make names a missing cargo" says_once "" missing make all CARGO="$SCRATCH/no cargo"
check "make names an old cargo" says_once "cargo 1.65.0" "1.65 is too old" make all CARGO="$SCRATCH/cargo"
has cmake "the CMake package, the tarball and pkg-config" || return 0
check "CMake names an old cargo" says_once "cargo 1.9.0" "too old" cmake -S . -B "$SCRATCH/old" -DSBC_CARGO="$SCRATCH/cargo"
check "CMake tells cargo the target and its linker" cross_compiles
check "an installed prefix names no absolute path" install_and_move
check "it carries the notice of each crate" carries_notices
check_with "c++ fortran" "find_package in a moved prefix" consume found "C CXX Fortran" -DCMAKE_PREFIX_PATH="$SCRATCH/moved"
check "a C project needs no Fortran" without_fortran
check_with fortran "a Fortran project needs no C, may have legacy flags, and may export a library" legacy_code
check_with "python3 fortran" "the tarball needs no Rust, and glibc 2.28" from_tarball
check_with "python3 fortran" "its library survives without memory" tarball_survives
check_with fortran "add_subdirectory" consume nested Fortran -DFROM_DIR="$checkout" -DSBC_CARGO_TARGET_DIR="$cargo_dir"
check_with "git c++ fortran" "FetchContent from a git URL" from_git
check_with "git c++ fortran" "that project's programs start after its own install" starts_when_installed
check_with "pkg-config c++ fortran" "pkg-config" with_pkg_config
