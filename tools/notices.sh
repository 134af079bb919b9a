#!/bin/sh
# Usage: tools/notices.sh ARTIFACTS [RUST_TARGET]
# Prints the licence of everything that is linked into libsbc. ARTIFACTS holds the JSON messages of its cargo build.
set -eu

cat <<'END'
libsbc contains the following work of others.

==== The Xiao-Gimbutas rules (CC-BY-4.0)
H. Xiao and Z. Gimbutas (2010), as tabulated by https://quadraturerules.org, whose data is licensed under
https://creativecommons.org/licenses/by/4.0/.

==== Rust's standard library (MIT OR Apache-2.0)
Copyright (c) The Rust Project Contributors. The terms are those of LICENSE-MIT and LICENSE-APACHE. Each release of
Rust lists the notices of the library's own dependencies in COPYRIGHT-library.html.
END

# The first line is libsbc itself.
crates=$("${CARGO:-cargo}" tree --locked --edges normal,no-proc-macro ${2:+--target "$2"} --prefix none --no-dedupe --format '{p} {l}')
echo "$crates" | sed 1d | sort -u | while read -r name version licence; do
    folder=$(sed -n "/\"package_id\":\"[^\"]*#$name@${version#v}\"/s/.*\"manifest_path\":\"\([^\"]*\)\/Cargo.toml\".*/\1/p" "$1" | head -n 1)
    printf '\n==== %s %s (%s)\n' "$name" "${version#v}" "$licence"
    [ -n "$folder" ] || { echo "cannot find the source of the crate $name" >&2 && exit 1; }
    for file in "$folder"/LICEN[CS]E* "$folder"/COPYRIGHT* "$folder"/NOTICE*; do
        [ ! -f "$file" ] || { printf '\n---- %s\n\n' "${file##*/}" && cat "$file"; }
    done
done
