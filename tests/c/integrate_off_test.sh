# shellcheck shell=bash disable=SC2016
# The example of `make run`: its results, and what its OFF reader takes and refuses.

box=tests/c/off/box.off
mesh=tests/c/off/square_mesh.off
input=$SCRATCH/input.off

example() { "$RELEASE/integrate_off" -o "$SCRATCH/rule.vtu" "$@"; }

# prints "MEASURE [CENTROID INTEGRAL]" COMMAND...: to TOLERANCE, with a point count that the .vtu bears out.
prints() {
    local output points
    rm -f "$SCRATCH/rule.vtu"
    output=$("${@:2}") || return
    echo "$output"
    awk -v right="$1" -v tolerance="${TOLERANCE:-1e-13}" '
        $1 == "measure" { got[1] = $2 }
        $1 == "centroid" { got[2] = $2; got[3] = $3; got[4] = $4 }
        $1 == "integral" { got[5] = $2 }
        END {
            for (i = split(right, want); i > 0; i--)
                if (got[i] !~ /^-?[0-9]/ || (got[i] - want[i]) ^ 2 > (tolerance * (want[i] ? want[i] : 1)) ^ 2) {
                    print "expected " right
                    exit 1
                }
        }' <<<"$output" || return
    points=$(awk '$1 == "points" { print $2 }' <<<"$output")
    [ "$points" -gt 0 ] &&
        [ "$(sed -n 's/.*NumberOfPoints="\([0-9]*\)".*/\1/p' "$SCRATCH/rule.vtu" | head -n 1)" -ge "$points" ]
}

# fails_with PATTERN COMMAND...: status 1, the message on stderr, and no result.
fails_with() {
    "${@:2}" >"$SCRATCH/stdout" 2>"$SCRATCH/stderr"
    local status=$?
    cat "$SCRATCH/stdout" "$SCRATCH/stderr"
    [ $status = 1 ] && [ ! -s "$SCRATCH/stdout" ] && grep -qE "$1" "$SCRATCH/stderr"
}

# edited COMMAND...: the example, on what the command prints.
edited() { "$@" >"$input" && example "$input"; }

# moved FILE "X, Y, Z" [FORMAT]: the file, with its vertices mapped by awk expressions of x, y and z.
moved() {
    local format=${3:-%.17g}
    awk "NF == 3 && seen++ { x = \$1; y = \$2; z = \$3; printf \"$format $format $format\\n\", $2; next } 1" "$1"
}

# ---- Results ----

box_values="6 0.5 1 1.5 28"
check "the built-in cell" prints "7 1.5 1.3571428571428571 0.5 43" example
check "a box" prints "$box_values" example $box
check "a thin plate is a solid" prints "6e-9 0.5 1 1.5e-9 1e-8" edited moved $box "x, y, z * 1e-9"
check "a mesh in z = 0" prints "9 1.5 1.5 0 54" example $mesh
check "a mesh in x = 2" prints "9 2 1.5 1.5 90" edited moved $mesh "2, x, y"
tilt="(x + 2 * y) / 3, (2 * x + y) / 3, 2 * (x - y) / 3 + 1"
check "a tilted mesh" prints "9 1.5 1.5 1 63" edited moved $mesh "$tilt"
TOLERANCE=1e-5 check "a tilted mesh saved with six digits" prints "9 1.5 1.5 1 63" edited moved $mesh "$tilt" %g

check "an open box is refused" fails_with "^sbc_region_set_polyhedron.*edge" edited sed -e '2s/6/5/' -e 16d $box
check "a bent mesh is refused" fails_with "^sbc_region_set_polyhedron.*edge" edited moved $mesh "x, y, x * y / 100"
check "a crossed cell is refused" fails_with "^sbc_mesh_set_polygons.*cell 1" edited sed '$s/3 4/4 3/' $mesh

make_run() {
    local file="$SCRATCH/it's a \$box, (1).off"
    cp $box "$file" && make --silent run FILE="$file" && cp "$RELEASE/../rule.vtu" "$SCRATCH"
}
check "make run takes any file name" prints "$box_values" make_run

# ---- Forms that the reader takes ----

takes() { check "the reader takes $1" prints "$box_values" edited "${@:2}"; }
marked() { printf '\357\273\277' && cat $box; }
utf16() { marked | iconv -f UTF-8 -t "$1"; }

takes "comments, blank lines and colours" cat tests/c/off/untidy_box.off
takes "CRLF" awk '{ printf "%s\r\n", $0 }' tests/c/off/untidy_box.off
takes "CR" awk '{ printf "%s\r", $0 }' tests/c/off/untidy_box.off
takes "no last newline" printf %s "$(cat $box)"
takes "a byte-order mark" marked
takes "UTF-16LE" utf16 UTF-16LE
takes "UTF-16BE" utf16 UTF-16BE
takes "no keyword" sed 1d $box
takes "no edge count" sed '2s/ 12//' $box
takes "counts joined to the keyword" sed -e 1d -e '2s/^/OFF/' $box
takes "colours under plain OFF" sed '3,$s/$/ 255 128 0/' $box
takes "normals, colours and texture" sed -e '1s/^/STCN/' -e '3,10s/$/ 0 0 1 9 9 9 9 .5 .5/' $box

warns() { edited sed '$s/^4/3/' $mesh 2>&1 | grep "input.off:13: warning"; }
check "the reader warns of a colour that may be a vertex" warns

# ---- Faults, each with its line ----

# refuses NAME "LINE: PATTERN" SED_SCRIPT
refuses() { check "the reader refuses $1" fails_with "input.off:$2" edited sed "$3" $box; }

refuses "an empty file" "1: .*no data" d
refuses "another format" '1: .*"ply"' 1s/OFF/ply/
refuses "four dimensions" "1: 4OFF" 1s/^/4/
refuses "binary OFF" '1: .*"BINARY"' '1s/$/ BINARY/'
refuses "a negative count" '2: .*"-8"' 2s/^/-/
refuses "an overflowing count" '2: .*"4294967304"' 2s/8/4294967304/
refuses "counts beyond the file's size" "2: .*too large" 2s/8/2000000000/
refuses "too high a vertex count" "11: .*vertex 9 of 9" 2s/8/9/
refuses "too low a vertex count" "10: .*face" 2s/8/7/
refuses "too high a face count" "16: .*6 of 7 faces" 2s/6/7/
refuses "too low a face count" "16: more data" 2s/6/5/
refuses "a missing coordinate" "5: .*line ends" '5s/ 0$//'
refuses "numbered vertices" "3: .*found 4" '3,10s/^/1 /'
refuses "a decimal comma" '5: .*"2,5".*decimal points' 5s/2/2,5/
refuses "NaN" '5: .*"nan"' 5s/2/nan/
refuses "an overflowing coordinate" '5: .*"2e999"' 5s/2/2e999/
refuses "a unit" '5: .*"2mm"' 5s/2/2mm/
refuses "a no-break space" '5: .*"1[?]{2}2".*ASCII' $'5s/ /\302\240/'
refuses "a short face" "12: .*3 of its 4" '12s/ 7$//'
refuses "a vertex past the last" "12: .*no vertex 8.*from 0" 12s/7/8/
refuses "a fractional vertex number" '12: .*"7.5"' 12s/7/7.5/
refuses "two numbers after a face" "12: 2 numbers" '12s/$/ 1 2/'
refuses "a word after a face" '12: .*"red"' '12s/$/ red/'
check "the reader refuses a NUL" fails_with "input.off:2: binary" edited printf 'OFF\r\n8\0 6 0\r\n'
check "the reader counts CRLF once" fails_with "input.off:4: " edited printf 'OFF\r\n\r\n3 1\r\n0 x 0\r\n'
other_format() { echo "solid cube" >"$SCRATCH/cube.stl" && example "$SCRATCH/cube.stl"; }
check "another format is referred to the Python package" fails_with "python -m sbc .*cube.stl" other_format
check "the reader names a missing file" fails_with "absent.off: " example "$SCRATCH/absent.off"

# ---- Public files; the measures are those of their JSON twins ----

if [ -n "${SBC_TEST_DATA:-}" ]; then
    off=$SBC_TEST_DATA/off
    check "csaszar.off" prints 1246.3935529714877 example "$off/csaszar.off"
    check "szilassi.off" prints 1045.2 example "$off/szilassi.off"
    check "echidnahedron.off" prints 51.40576474654084 example "$off/echidnahedron.off"
    check "Slices3.off" prints "1 0.5 0.5 0 0.6666666666666667" example "$off/Slices3.off"
    check "Ulike2.off" prints "1 0.5 0.5 0 0.6666666666666667" example "$off/Ulike2.off"
    check "a one-sided surface is refused" fails_with "orient" example "$off/INVALID_tetrahemihexahedron.off"
else
    skip "the example on public OFF files" "SBC_TEST_DATA is not set"
fi
