# shellcheck shell=bash
# Each way of getting libsbc into a project, from outside the checkout.

checkout=$PWD
cargo_dir=$(dirname "$RELEASE")
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
project=$SCRATCH/project
mkdir "$project"
cp tests/consumers/{CMakeLists.txt,legacy.f} c_examples/first_integral.c fortran/examples/first_integral.f90 "$project"
cp c_examples/first_integral.c "$project/first_integral.cpp"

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
    is_sealed "$SCRATCH/unpacked/lib/libsbc.a" || return
    ln -s "$(type -P false)" "$SCRATCH/bin/cargo" && ln -s cargo "$SCRATCH/bin/rustc"
    PATH=$SCRATCH/bin:$PATH consume tarball "C Fortran" -DCMAKE_PREFIX_PATH="$SCRATCH/unpacked"
}

# The repository is made of the working tree. Optimising would only slow this build down.
from_git() {
    local origin=$SCRATCH/origin
    mkdir "$origin" && cp -r Cargo.* build.rs CMakeLists.txt cmake fortran include src tools "$origin" || return
    git -C "$origin" init -q -b main && git -C "$origin" add . &&
        git -C "$origin" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm copy &&
        CARGO_PROFILE_RELEASE_OPT_LEVEL=0 consume fetched "C CXX Fortran" -DFROM_GIT="file://$origin"
}

# shellcheck disable=SC2046,SC2086 # pkg-config prints several words
with_pkg_config() {
    export PKG_CONFIG_PATH=$SCRATCH/moved/lib/pkgconfig LD_LIBRARY_PATH=$SCRATCH/moved/lib
    cd "$project" && [ "$(pkg-config --modversion sbc-cubature)" = "$version" ] || return
    ${CC:-cc} first_integral.c $(pkg-config --cflags --libs sbc-cubature) -o c && integrates ./c || return
    ${CXX:-c++} first_integral.cpp $(pkg-config --cflags --libs sbc-cubature) -o cxx && integrates ./cxx || return
    ${FC:-gfortran} $(pkg-config --variable=fortran_sources sbc-cubature) first_integral.f90 \
        $(pkg-config --libs sbc-cubature) -o fortran && integrates ./fortran
}

has cmake "the CMake package, the tarball and pkg-config" || return 0
check "an installed prefix names no absolute path" install_and_move
check_with "c++ fortran" "find_package in a moved prefix" consume found "C CXX Fortran" -DCMAKE_PREFIX_PATH="$SCRATCH/moved"
check "a C project needs no Fortran" without_fortran
check_with fortran "a Fortran project needs no C, may have legacy flags, and may export a library" legacy_code
check_with "c++ fortran" "the tarball needs no Rust" from_tarball
check_with fortran "add_subdirectory" consume nested Fortran -DFROM_DIR="$checkout" -DSBC_CARGO_TARGET_DIR="$cargo_dir"
check_with "git c++ fortran" "FetchContent from a git URL" from_git
check_with "pkg-config c++ fortran" "pkg-config" with_pkg_config
