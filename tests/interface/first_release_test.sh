# shellcheck shell=bash
# The examples and Fortran tests of version 0.1 still build and pass, with today's library and modules.

commit=f9c3d9d
old=$SCRATCH/old
read -ra fc <<<"${FC:-gfortran}"

if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
    skip "the programs of version 0.1" "the history lacks its commit $commit"
    return 0
fi
mkdir "$old" "$SCRATCH/modules" && git archive "$commit" c_examples fortran/examples tests/c tests/fortran include |
    tar -xC "$old" || return

# Two refusals have been lifted: scheme 3 exists, and a duplicate outlives its original.
sed -i '/set_scheme(3_c_int32_t/,+1d' "$old/tests/fortran/test_cuts.f90"
sed -i '/call stale%geometry/,+1d' "$old/tests/fortran/test_ownership.f90"

# Its own suite checks the C examples' numbers, and its own header serves them, as in a program that was never rebuilt.
old_c_examples() (
    cd "$old" || return
    # shellcheck disable=SC2317
    check() { "${@:2}" || exit; }
    # shellcheck source=/dev/null
    source tests/c/examples_test.sh
    compile_c c_examples/first_integral.c "${LINK[@]}" -o first && [ "$(./first)" = 14.250000000000 ] &&
        compile_c c_examples/integrate_off/*.c "${LINK[@]}" -lm -o off && ./off -o rule.vtu | grep '^measure  *7.0'
)
check "the C examples of version 0.1" old_c_examples

old_fortran_programs() {
    local modules source
    mapfile -t modules < <(sed "s|^|$PWD/fortran/|" fortran/sources.txt)
    cd "$SCRATCH/modules" && "${fc[@]}" -fopenmp -c "${modules[@]}" "$old/tests/fortran/checks.f90" || return
    for source in "$old"/tests/fortran/test_*.f90 "$old"/fortran/examples/*.f90; do
        echo "${source##*/}"
        "${fc[@]}" -fopenmp "$source" ./*.o "${LINK[@]}" -o program && ./program || return
    done
}
check_with fortran "the Fortran tests and examples of version 0.1" old_fortran_programs
