# shellcheck shell=bash
# Each C or C++ file in this folder is a test, run against the shared and the static library.

# build SOURCE LINKER_ARGUMENT...
build() {
    local compile=compile_c
    [[ $1 = *.cpp ]] && compile=compile_cxx
    "$compile" -O1 -g "$@" -pthread -ldl -lm -o "$SCRATCH/program"
}

passes() { build "$@" && cd "$SCRATCH" && ./program; }

passes_memcheck() { build "$@" && cd "$SCRATCH" && "${MEMCHECK[@]}" ./program; }

for source in tests/c/*.c tests/c/*.cpp; do
    [[ $source = *.c ]] || has c++ "$source" || continue
    check "$source with libsbc.so" passes "$source" "${LINK[@]}"
    check "$source with libsbc.a" passes "$source" "$RELEASE/libsbc.a"
done

has valgrind "the C programs under valgrind" || return 0
for source in tests/c/*.c; do
    check "$source under valgrind" passes_memcheck "$source" "${LINK[@]}"
done
