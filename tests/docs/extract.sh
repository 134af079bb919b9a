#!/usr/bin/env bash
# Usage: tests/docs/extract.sh FOLDER PAGE...
# Writes the Nth C snippet of PAGE.md to FOLDER/PAGE_N.c, and likewise .cpp and .f90.
# Python snippets are run by tests/python/test_manual.py.
# Fails on a block that could hide code from the tests.
set -euo pipefail

awk -v folder="$1" '
    function refuse(why) { print FILENAME ":" FNR ": " why; failed = 1 }
    FNR == 1 {
        if (fenced) refuse("the page before this one ends inside a fence")
        page = FILENAME; sub(/.*\//, "", page); sub(/\.md$/, "", page)
        fenced = indented = 0
    }
    /^[ >]*(```|~~~)/ {
        fenced = !fenced
        if (file) close(file)
        file = ""
        if (!fenced) next
        language = $0; sub(/^[ >]*[`~]+ */, "", language)
        suffix = language ~ /^(c|cpp)$/ ? language : language == "fortran" ? "f90" : ""
        if (suffix) file = folder "/" page "_" (++count[page, suffix]) "." suffix
        else if (language !~ /^(python|sh|cmake|text)$/) refuse("mark this fence as c, cpp, fortran, python, sh, cmake or text")
        next
    }
    file { print > file }
    fenced { next }
    { indented = /^(    |\t)/ && (indented || blank); blank = !NF }
    indented && /[;{]$|^[ \t]*call | :: |sbc_[a-z_]+\(/ { refuse("put this code in a c or fortran fence") }
    END { exit failed || fenced }
' "${@:2}"
