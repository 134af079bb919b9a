# shellcheck shell=bash
# Each test_*.f90 in this folder is a test, built in each of the ways below. FC may name another compiler.

read -ra fc <<<"${FC:-gfortran}"
mapfile -t modules < <(sed "s|^|$PWD/fortran/|" fortran/sources.txt)
here=$PWD/tests/fortran
examples=$PWD/fortran/examples

# use_flags NAME FLAG...: compiles the modules in a folder of their own, for the programs that follow.
use_flags() {
    mkdir "$SCRATCH/$1" && cd "$SCRATCH/$1" || return
    flags=("${@:2}")
    check "the modules compile with ${flags[*]}" "${fc[@]}" "${flags[@]}" -c "${modules[@]}" "$here/checks.f90"
}

build() { "${fc[@]}" "${flags[@]}" -I"$here" "$@" ./*.o "${LINK[@]}" -o program; }

# passes SOURCE [RUNNER...]
passes() { build "$1" && OMP_NUM_THREADS=4 "${@:2}" ./program && readelf -lW program | grep 'GNU_STACK.* RW '; }

stops_with_message() {
    build "$here/stops.f90" && ! ./program >said 2>&1 && grep 'sbc_region_set_polygon: .*crosses' said
}

first_example() { build "$examples/first_integral.f90" && [ "$(./program)" = 14.250000000000 ]; }

counts_allocations() {
    compile_c -O1 -c "$here/allocations.c" -o allocations.obj && build "$here/memory.f90" allocations.obj &&
        OMP_NUM_THREADS=4 ./program
}

run_tests() {
    for source in "$here"/test_*.f90; do
        check "${source##*/} $1" passes "$source" "${@:2}"
    done
}

has fortran "the Fortran modules" || return 0
if "${fc[@]}" --version | grep -q '^GNU'; then
    use_flags checked -std=f2018 -fopenmp -fcheck=all -ffpe-trap=invalid,zero,overflow
    run_tests "with checks, traps and OpenMP"
    check "allocations at -O0" counts_allocations
    use_flags wide -std=f2018 -fdefault-integer-8 -fcheck=all -frecursive
    run_tests "with 64-bit integers"
    use_flags plain -O2 -g -fopenmp
    # valgrind never hands out a freed address again, so only this run meets a duplicate where its original was.
    check "test_values.f90 at -O2, with the C library's own malloc" passes "$here/test_values.f90"
    check "allocations at -O2" counts_allocations
    use_flags serial -O2 -g
    has valgrind "the Fortran modules under valgrind" && run_tests "under valgrind" "${MEMCHECK[@]}"
else
    use_flags plain -O2
    run_tests "with ${fc[*]}"
fi
check "a failure without stat stops with its message" stops_with_message
check "the first example in Fortran" first_example
check "the virtual element solver passes its patch and convergence tests" passes "$examples/vem_poisson.f90"
check "the XFEM solver converges at order 1, and finds the stress intensity" passes "$examples/xfem_mode_one.f90"
