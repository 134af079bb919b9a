# shellcheck shell=bash
# The manual: its snippets run, its results hold, its links lead somewhere, and its C reference is whole.
#
# extract.sh names the Nth snippet of a page PAGE_N.c, .cpp or .f90. Each must be a whole program that is
# listed at the end of this file, or be included by the page's harness: PAGE.c, .cpp or .f90 in this folder.
# Every line that a harness prints must stand in its page, which is how stated results are checked.

pages=(README.md docs/*.md)
snippets=$SCRATCH/snippets
read -ra fc <<<"${FC:-gfortran}"
strict=(-Wall -Wextra -Werror)
if "${fc[@]}" --version 2>/dev/null | grep -q '^GNU'; then
    fc+=(-std=f2018 -fcheck=all -frecursive "${strict[@]}")
fi
mkdir "$snippets" "$SCRATCH/modules"
touch "$SCRATCH/programs"

compile_modules() {
    local sources
    mapfile -t sources < <(sed "s|^|$PWD/fortran/|" fortran/sources.txt)
    sources+=("$PWD/tests/fortran/checks.f90")
    cd "$SCRATCH/modules" && "${fc[@]}" -c "${sources[@]}"
}

# run SOURCE, an absolute path
run() {
    local rest=(-I"$snippets" "${LINK[@]}" -lm -o "$SCRATCH/program")
    case $1 in
    *.c) compile_c -O1 "${strict[@]}" "$1" "${rest[@]}" ;;
    *.cpp) compile_cxx -std=c++17 "${strict[@]}" "$1" "${rest[@]}" ;;
    *) (cd "$SCRATCH/modules" && "${fc[@]}" "$1" ./*.o "${rest[@]}") ;;
    esac && (cd "$SCRATCH" && ./program)
}

prints() { run "$snippets/$1" >"$SCRATCH/output" && diff <(echo "$2") "$SCRATCH/output"; }

# program SNIPPET OUTPUT
program() {
    echo "$1" >>"$SCRATCH/programs"
    check "the program $1 prints $2" prints "$@"
}

# agrees HARNESS PAGE
agrees() {
    local line status=0
    run "$PWD/$1" >"$SCRATCH/output" || return
    while IFS= read -r line; do
        grep -qwF -- "$line" "$2" || { echo "$2 does not say: $line" && status=1; }
    done <"$SCRATCH/output"
    return $status
}

all_snippets_run() {
    local file name status=0
    for file in "$snippets"/*; do
        name=${file##*/}
        grep -qxF "$name" "$SCRATCH/programs" ||
            grep -qsE "^ *#?include [\"']${name}[\"']" "tests/docs/${name%_*}.${name##*.}" ||
            { echo "nothing runs $name; see the top of tests/docs/docs_test.sh" && status=1; }
    done
    return $status
}

prose() { awk '/^ *```/ { fenced = !fenced; next } !fenced' "$1"; }

# A page's anchors, as GitHub makes them from its headings.
anchors() { prose "$1" | sed -n 's/^##* //p' | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'; }

links_resolve() {
    local page link path status=0
    for page in "${pages[@]}"; do
        while read -r link; do
            path=$(dirname "$page")/${link%%#*}
            [[ $link = \#* ]] && path=$page
            [ -e "$path" ] && { [[ $link != *\#* ]] || grep -qxF -- "${link#*#}" <(anchors "$path"); } && continue
            echo "$page: broken link to $link" && status=1
        done < <(prose "$page" | grep -oE '\]\([^) ]+|(src|href)="[^"]+|^\[[^]]+\]: +[^ ]+' |
            sed -E 's/^(\]\(|[a-z]+="|\[.*\]: +)//' | grep -vE '^[a-z]+:')
    done
    return $status
}

examples_are_listed() {
    local example status=0
    for example in c_examples/* cpp_examples/* fortran/examples/* python/examples/*.py; do
        grep -qF "make examples EXAMPLE=$example\`" docs/examples.md || { echo "$example is not listed" && status=1; }
    done
    return $status
}

reference_is_whole() {
    diff <(grep -ohE '\bsbc_\w+' include/sbc.h | grep -v '_$' | sort -u) <(grep -ohE '\bsbc_\w+' docs/c.md | sort -u)
}

check "the manual's code is in marked fences" tests/docs/extract.sh "$snippets" "${pages[@]}"
languages=(c)
if has c++ "the manual's C++"; then languages+=(cpp); fi
if has fortran "the manual's Fortran"; then
    check "the modules compile for the manual" compile_modules
    languages+=(f90)
fi
for page in "${pages[@]}"; do
    for harness in "${languages[@]/#/tests/docs/$(basename "$page" .md).}"; do
        if [ -e "$harness" ]; then check "$page agrees with $harness" agrees "$harness" "$page"; fi
    done
done
check "the manual's relative links resolve" links_resolve
check "docs/examples.md lists every example" examples_are_listed
check "docs/c.md names exactly the header's functions and types" reference_is_whole

program README_1.c 14.250000000000
[ ${#languages[@]} = 3 ] || return 0
program README_1.cpp 14.250000000000
program README_1.f90 14.250000000000
check "every snippet is run" all_snippets_run
