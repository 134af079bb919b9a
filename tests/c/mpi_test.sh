# shellcheck shell=bash
# The MPI example gives the same bits on any number of ranks.

# Open MPI otherwise refuses to run as root, or with more ranks than cores. Ranks talk through memory only.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_pml=ob1 OMPI_MCA_btl=^tcp,openib,ofi,uct

results() { timeout 120 mpirun -n "$1" "$SCRATCH/mpi_blocks" "$2" | grep -v '^per cell'; }

ranks_agree() {
    local alone
    alone=$(results 1 "$1") && echo "$alone" || return
    grep -x 'volume *1.0000000000' <<<"$alone" && grep -x 'xyz *0.1250000000' <<<"$alone" &&
        grep '^checksum' <<<"$alone" && [ "$(results 2 "$1")" = "$alone" ] && [ "$(results 4 "$1")" = "$alone" ]
}

links_no_mpi() { readelf -d "$RELEASE/libsbc.so" | grep NEEDED >"$SCRATCH/needed" && ! grep -i mpi "$SCRATCH/needed"; }

check "the library links no MPI" links_no_mpi
has "mpicc mpirun" "the MPI example" || return 0
check "the MPI example builds" mpicc -std=c99 -O2 -Iinclude c_examples/mpi_blocks.c -o "$SCRATCH/mpi_blocks" \
    "${LINK[@]}" -lm
check "1, 2 and 4 ranks give the same bits" ranks_agree 13
check "a rank may have no cells" ranks_agree 3
