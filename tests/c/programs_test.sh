# shellcheck shell=bash
# Each C or C++ file in this folder is a test, run against the shared and the static library.

# build_and_run SOURCE LINKER_ARGUMENT...
build_and_run() {
    local compile=compile_c
    [[ $1 = *.cpp ]] && compile=compile_cxx
    "$compile" -O1 "$@" -pthread -ldl -lm -o "$SCRATCH/program" && (cd "$SCRATCH" && ./program)
}

for source in tests/c/*.c tests/c/*.cpp; do
    check "$source with libsbc.so" build_and_run "$source" -L"$RELEASE" -Wl,-rpath,"$RELEASE" -lsbc
    check "$source with libsbc.a" build_and_run "$source" "$RELEASE/libsbc.a"
done

under_valgrind() {
    compile_c -O1 -g "$1" -L"$RELEASE" -Wl,-rpath,"$RELEASE" -lsbc -pthread -lm -o "$SCRATCH/program" &&
        (cd "$SCRATCH" && "${MEMCHECK[@]}" ./program)
}

for source in tests/c/*.c; do
    check "$source under valgrind" under_valgrind "$source"
done
