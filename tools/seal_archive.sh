#!/bin/sh
# Usage: tools/seal_archive.sh FOLDER
# Replaces cargo's libsbc.a in FOLDER by an archive of one object, whose only global names are the sbc_ functions.
# Cargo's also defines Rust's runtime and some of libm, which would take the place of the host's own.
set -eu

archive=$1/libsbc.a
# Each cargo build links its own archive back into place, so the sealed one is kept under a second name.
sealed=$1/sealed/libsbc.a

mkdir -p "$1/sealed"
work=$(mktemp -d "$1/sealed/work.XXXXXX")
trap 'rm -rf "$work"' EXIT

link_one_object() {
    if [ "$(uname -s)" = Darwin ]; then
        ${CC:-cc} -r -nostdlib -Wl,-force_load,"$archive" -Wl,-exported_symbol,'_sbc_*' -o "$1"
        return
    fi
    roots=$(${READELF:-readelf} -sW "$archive" | awk '$5 == "GLOBAL" && $7 != "UND" && $8 ~ /^sbc_/ { print "-u", $8 }')
    # Section groups are dissolved, or the final link would merge them with another Rust library's.
    # shellcheck disable=SC2086 # several words
    ${LD:-ld} -r --gc-sections --force-group-allocation --strip-debug $roots --whole-archive "$archive" -o "$1"
    # What only the discarded code imported is still listed, and no longer as weak, which would fail a later link.
    ${READELF:-readelf} -sW "$1" | awk '$7 == "UND" { print $8 }' >"$work/imports"
    ${OBJCOPY:-objcopy} --wildcard --keep-global-symbol='sbc_*' --strip-unneeded-symbols="$work/imports" \
        --remove-section='.llvm*' "$1"
}

if [ ! -f "$sealed" ] || [ -n "$(find "$archive" "$0" -newer "$sealed")" ]; then
    link_one_object "$work/sbc.o"
    ${AR:-ar} rcs "$work/libsbc.a" "$work/sbc.o"
    mv -f "$work/libsbc.a" "$sealed"
fi
# Never written in place: that would change cargo's own file, and make it link again.
rm -f "$1/libsbc.a"
ln "$sealed" "$1/libsbc.a" 2>/dev/null || cp -p "$sealed" "$1/libsbc.a"
