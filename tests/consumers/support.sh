# shellcheck shell=bash
# What the suites that get libsbc as its users do have in common.

# Makes $SCRATCH/origin a git repository of the working tree.
make_origin() {
    local origin=$SCRATCH/origin
    mkdir "$origin" || return
    cp -R Cargo.* build.rs CMakeLists.txt LICENSE-* pyproject.toml .gitignore cmake docs fortran include python src tools \
        "$origin" || return
    git -C "$origin" init -q -b main && git -C "$origin" add . &&
        git -C "$origin" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm copy
}

# suits_glibc_2_28 LIBRARY: it has the header's functions, and asks for no version that RHEL 8 lacks.
suits_glibc_2_28() {
    diff <(exports_of "$1") <(exports) || return
    readelf -d "$1" | grep 'SONAME.*libsbc\.so\.0' && readelf -d "$1" | grep NODELETE || return
    readelf -VW "$1" | grep -oE 'Name: (GLIBC|GCC)_\S+' | sort -u | tee /dev/stderr |
        awk -F '[_.]' '!(/GLIBC/ ? $2 == 2 && $3 <= 28 : $2 <= 7) { newer = 1 } END { exit newer || NR == 0 }' || return
    # Those versions have the threads in a library of their own.
    readelf -d "$1" | grep 'NEEDED.*libpthread'
}
