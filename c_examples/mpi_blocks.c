/* Usage: mpirun -n RANKS mpi_blocks [N]
 *
 * Each rank prepares and integrates its own layers of a mesh of N^3 polyhedra that fill the unit cube.
 * A cell is a shaken hexahedron with four warped sides, whose floor and roof are tents of four triangles,
 * so it is not convex. The checksum covers every bit of every cell's results, and does not depend on the
 * number of ranks. libsbc itself knows nothing of MPI. */
#include <inttypes.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "sbc.h"

enum { FACES_PER_CELL = 12, N_VALUES = 2 };

/* The layers from bottom up to top of the mesh, numbered within the block. */
typedef struct {
    int32_t n, bottom, top, n_vertices, n_faces, n_cells;
    double *xyz;
    int32_t *face_offsets, *face_vertices, *cell_offsets, *cell_faces;
} block;

static void stop(const char *message) {
    fprintf(stderr, "%s\n", message);
    MPI_Abort(MPI_COMM_WORLD, 1);
    exit(EXIT_FAILURE);
}

static void check(sbc_status status) {
    if (status != SBC_OK) stop(sbc_last_error());
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) stop("out of memory");
    return memory;
}

static uint64_t mix(uint64_t x) {
    x = (x ^ x >> 31) * UINT64_C(0x9E3779B97F4A7C15);
    x = (x ^ x >> 29) * UINT64_C(0xD6E8FEB86659FD93);
    return x ^ x >> 32;
}

/* Each level of the block holds the corners of the lattice, and then the tips of the tents. */
static int32_t corner(const block *b, int32_t i, int32_t j, int32_t k) {
    return (k - b->bottom) * ((b->n + 1) * (b->n + 1) + b->n * b->n) + j * (b->n + 1) + i;
}

static int32_t tip(const block *b, int32_t i, int32_t j, int32_t k) {
    return corner(b, 0, b->n + 1, k) + j * b->n + i;
}

/* A vertex depends only on its place in the whole mesh, so neighbouring ranks agree on it. */
static void place_vertices(block *b) {
    const int32_t n = b->n;
    for (int32_t k = b->bottom; k <= b->top; k++)
        for (int32_t j = 0; j <= n; j++)
            for (int32_t i = 0; i <= n; i++) {
                const int32_t at[3] = {i, j, k};
                const uint64_t seed = ((uint64_t)k << 42) + ((uint64_t)j << 22) + ((uint64_t)i << 2);
                for (int a = 0; a < 3; a++) {
                    double shake = at[a] % n ? 0.2 * (ldexp((double)mix(seed + a), -64) - 0.5) : 0;
                    b->xyz[3 * (size_t)corner(b, i, j, k) + a] = (at[a] + shake) / n;
                    if (i < n && j < n)
                        b->xyz[3 * (size_t)tip(b, i, j, k) + a] = (at[a] + (a < 2 ? 0.5 : k % n ? 0.25 : 0)) / n;
                }
            }
}

static int32_t add_face(block *b, int32_t size, const int32_t *vertices) {
    memcpy(b->face_vertices + b->face_offsets[b->n_faces], vertices, size * sizeof *vertices);
    b->face_offsets[b->n_faces + 1] = b->face_offsets[b->n_faces] + size;
    return b->n_faces++;
}

/* A cell takes its floor and two sides from earlier cells. libsbc works out which way each face points. */
static void add_cell(block *b, int32_t i, int32_t j, int32_t k) {
    static const int32_t di[5] = {0, 1, 1, 0, 0}, dj[5] = {0, 0, 1, 1, 0};
    int32_t *faces = b->cell_faces + (size_t)FACES_PER_CELL * b->n_cells;
    for (int s = 0; s < 4; s++) {
        int32_t low[3] = {corner(b, i + di[s], j + dj[s], k), corner(b, i + di[s + 1], j + dj[s + 1], k), tip(b, i, j, k)};
        int32_t high[3];
        for (int v = 0; v < 3; v++) high[v] = low[v] + corner(b, 0, 0, b->bottom + 1);
        const int32_t side[4] = {low[0], low[1], high[1], high[0]};
        faces[s] = k > b->bottom ? faces[4 + s - FACES_PER_CELL * b->n * b->n] : add_face(b, 3, low);
        faces[4 + s] = add_face(b, 3, high);
        if (s == 0 && j > 0) faces[8] = faces[10 - FACES_PER_CELL * b->n];
        else if (s == 3 && i > 0) faces[11] = faces[9 - FACES_PER_CELL];
        else faces[8 + s] = add_face(b, 4, side);
    }
    b->n_cells++;
    b->cell_offsets[b->n_cells] = FACES_PER_CELL * b->n_cells;
}

static block make_block(int32_t n, int rank, int ranks) {
    block b = {.n = n, .bottom = (int32_t)((int64_t)n * rank / ranks), .top = (int32_t)((int64_t)n * (rank + 1) / ranks)};
    const size_t lattice = (size_t)(n + 1) * (n + 1) * (b.top - b.bottom + 1);
    if (lattice > INT32_MAX / 48) stop("a block this large needs more ranks");
    b.n_vertices = corner(&b, 0, 0, b.top + 1);
    b.xyz = allocate(3 * (size_t)b.n_vertices, sizeof(double));
    b.face_offsets = allocate(6 * lattice, sizeof(int32_t));
    b.face_vertices = allocate(20 * lattice, sizeof(int32_t));
    b.cell_offsets = allocate(lattice, sizeof(int32_t));
    b.cell_faces = allocate(FACES_PER_CELL * lattice, sizeof(int32_t));
    place_vertices(&b);
    for (int32_t k = b.bottom; k < b.top; k++)
        for (int32_t j = 0; j < n; j++)
            for (int32_t i = 0; i < n; i++) add_cell(&b, i, j, k);
    return b;
}

static int32_t integrand(int32_t dim, int32_t n_points, const double *x, int32_t n_values, double *values,
                         int32_t cell, void *user) {
    (void)cell, (void)user;
    for (int32_t q = 0; q < n_points; q++, x += dim, values += n_values) {
        values[0] = 1;
        values[1] = x[0] * x[1] * x[2];
    }
    return 0;
}

static double peak_kibibytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss;
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    char *rest = "";
    const long n = argc > 1 ? strtol(argv[1], &rest, 10) : 20;
    if (argc > 2 || *rest || n < 1 || n > 1 << 19) stop("usage: mpi_blocks [cells along each side]");

    block b = make_block((int32_t)n, rank, ranks);
    double *results = allocate(N_VALUES * (size_t)b.n_cells, sizeof(double));
    sbc_mesh *mesh = sbc_mesh_new();
    sbc_options *options = sbc_options_new();
    check(sbc_options_set_degree(options, 3));

    const double memory_before = peak_kibibytes(), start = MPI_Wtime();
    check(sbc_mesh_set_polyhedra(mesh, b.n_vertices, b.xyz, b.n_faces, b.face_offsets, b.face_vertices, b.n_cells,
                                 b.cell_offsets, b.cell_faces, SBC_ZERO_BASED));
    const double prepared = MPI_Wtime();
    check(sbc_mesh_integrate(mesh, 0, b.n_cells, options, integrand, NULL, N_VALUES, results));

    /* The two integrals, the two times and the memory. */
    double sums[5] = {0, 0, prepared - start, MPI_Wtime() - prepared, peak_kibibytes() - memory_before};
    uint64_t checksum = 0;
    for (size_t k = 0; k < N_VALUES * (size_t)b.n_cells; k++) {
        uint64_t bits;
        memcpy(&bits, &results[k], sizeof bits);
        checksum += mix(bits ^ mix(k + (uint64_t)N_VALUES * n * n * b.bottom));
        sums[k % N_VALUES] += results[k];
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, 5, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    MPI_Allreduce(MPI_IN_PLACE, &checksum, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    if (rank == 0) {
        const double cells = (double)n * n * n;
        printf("cells     %.0f\nvolume    %.10f\nxyz       %.10f\n", cells, sums[0], sums[1]);
        printf("checksum  %016" PRIx64 "\n", checksum);
        printf("per cell  %.2f us to prepare, %.2f us to integrate, %.2f KiB\n", 1e6 * sums[2] / cells,
               1e6 * sums[3] / cells, sums[4] / cells);
    }

    sbc_options_free(options);
    sbc_mesh_free(mesh);
    free(results), free(b.xyz), free(b.face_offsets), free(b.face_vertices), free(b.cell_offsets), free(b.cell_faces);
    MPI_Finalize();
    return 0;
}
