# shellcheck shell=bash
# The one-file C examples print the right numbers. Each is one line at the end.

# prints NAME LABEL=NUMBER...: for each pair, a line of the output starts with that label and that number.
prints() {
    local output pair number
    compile_c -O1 "c_examples/$1.c" -L"$RELEASE" -Wl,-rpath,"$RELEASE" -lsbc -lm -o "$SCRATCH/$1" || return
    output=$(cd "$SCRATCH" && "./$1") && echo "$output" && [ $# -gt 1 ] || return
    for pair in "${@:2}"; do
        number=${pair#*=}
        grep -Eq "^${pair%%=*} +${number//./\\.}([ ,]|\$)" <<<"$output" || { echo "expected $pair" && return 1; }
    done
}

example() { check "c_examples/$1.c" prints "$@"; }

example nurbs_torus volume=6.0000000000 area=12.0000000000 integral=83.2500000000
example curved_edge area=3.2146018366 integral=3.8750000000 arc=1.5707963268 force=1.0000000000
example cut_hexahedron crack=1.2500000000 "piece 0=0.2187500000" "piece 1=0.6562500000" "piece 2=0.2812500000" \
    "piece 3=0.8437500000" integral=0.6666666667
