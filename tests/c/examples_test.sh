# shellcheck shell=bash
# The one-file C examples print the right numbers. Each is one line at the end.

# prints NAME LABEL=NUMBER...: for each pair, a line of the output starts with that label and that number.
prints() {
    local output pair number
    compile_c -O1 "c_examples/$1.c" "${LINK[@]}" -lm -o "$SCRATCH/$1" || return
    output=$(cd "$SCRATCH" && "./$1") && echo "$output" && [ $# -gt 1 ] || return
    for pair in "${@:2}"; do
        number=${pair#*=}
        grep -Eq "^${pair%%=*} +${number//./\\.}([ ,]|\$)" <<<"$output" || { echo "expected $pair" && return 1; }
    done
}

example() { check "c_examples/$1.c" prints "$@"; }

example nurbs_torus volume=6.0000000000 area=12.0000000000 integral=83.2500000000
example gyroid volume=124.0251067 area=122.0532741
example curved_edge area=3.2146018366 integral=3.8750000000 arc=1.5707963268 force=1.0000000000
example cut_hexahedron crack=1.2500000000 "piece 0=0.2187500000" "piece 1=0.6562500000" "piece 2=0.2812500000" \
    "piece 3=0.8437500000" integral=0.6666666667

# The energy is the integral over t of (1 + cos t) (kappa - cos t) R(t) / (16 pi mu), where R(t) is the distance
# from the tip to the outline; mpmath gave the number. The slab is 1/4 thick.
crack_energy() {
    local dim points
    prints xfem_crack "2D crack-tip rule=0.[0-9]+" >"$SCRATCH/energies" || return
    cat "$SCRATCH/energies"
    awk '{ error = $(NF - 5) / 0.23414298823051589 * ($1 == "3D" ? 4 : 1) - 1; if (error < 0) error = -error }
         /crack-tip/ && error < 1e-9 && $(NF - 3) < 1e-9 || /Gauss/ && error > 1e-6 { right++ }
         END { exit right != 4 }' "$SCRATCH/energies" || return
    for dim in 2 3; do
        points=$(awk -v name="${dim}D" '$1 == name && /crack-tip/ { print $(NF - 1) }' "$SCRATCH/energies")
        grep -qx "POINTS $points double" "$SCRATCH/xfem_crack_${dim}d.vtk" || return
        [ "$(wc -l <"$SCRATCH/xfem_crack_${dim}d.vtk")" -eq $((3 * points + 9)) ] || return
    done
}

check c_examples/xfem_crack.c crack_energy

# It checks its own moments. The volume is 24 sin(pi / 12) times the section's 0.48.
finite_cells() {
    prints finite_cell volume=2.9815953996 points=27 &&
        awk 'NR > 5 && NR <= 5 + points { for (a = 1; a <= 3; a++) x[(NR - 6) % 4, a] = $a }
             NR > 5 && NR <= 5 + points && (NR - 6) % 4 == 3 {
                 for (k = 1; k <= 3; k++) for (a = 1; a <= 3; a++) x[k, a] -= x[0, a]
                 for (a = 0; a < 3; a++) {
                     b = (a + 1) % 3 + 1; c = (a + 2) % 3 + 1
                     volume += x[1, a + 1] * (x[2, b] * x[3, c] - x[2, c] * x[3, b]) / 6
                 }
             }
             $1 == "POINTS" { points = $2 }
             END { exit sprintf("%.10f", volume) != "2.9815953996" }' "$SCRATCH/finite_cell.vtk"
}

check "c_examples/finite_cell.c, and the tetrahedra that it writes" finite_cells

vem_3d() { compile_c -O1 c_examples/vem_3d/*.c "${LINK[@]}" -lm -o "$SCRATCH/vem_3d" && "$SCRATCH/vem_3d"; }

check "c_examples/vem_3d passes its patch and convergence tests" vem_3d

first_integrals() {
    make --no-print-directory examples EXAMPLE="$(echo {c_examples,cpp_examples}/first_integral.* c_examples/integrate_off)" |
        tee /dev/stderr | grep -cE '^14.250000000000$|^measure +7.0' | grep -x 3
}
check_with c++ "make examples builds and runs those that it is given" first_integrals

# Each tolerance is met within a factor of ten, which no number of Gauss points comes near.
stiffness_errors() {
    prints crack_hexahedron "tolerance 1e-2=[0-9.e-]+" | tee "$SCRATCH/errors" &&
        awk '/^tolerance/ && $3 < 10 * $2 || /^Gauss/ && $4 > 1e-4 { right++ } END { exit right != 7 }' "$SCRATCH/errors"
}

check c_examples/crack_hexahedron.c stiffness_errors
