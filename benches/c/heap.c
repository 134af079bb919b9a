/* Usage: heap mesh=FILE
 * Prints the bytes that a prepared mesh holds, the peak while preparing it, and the peak on top of the mesh
 * while integrating over it.
 *
 * It wraps glibc's allocator, since the resident size is too coarse and mallinfo has no peak. It is a program
 * of its own so that no timing pays for the counting. */
#include <errno.h>
#include <stdio.h>

#include "cells.h"

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);
size_t malloc_usable_size(void *block);

static size_t held, peak;

static void *counted(void *block) {
    held += malloc_usable_size(block);
    if (held > peak) peak = held;
    return block;
}

void *malloc(size_t size) { return counted(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) { return counted(__libc_calloc(count, size)); }

void *realloc(void *block, size_t size) {
    held -= malloc_usable_size(block);
    return counted(__libc_realloc(block, size));
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = counted(__libc_memalign(alignment, size));
    return *block ? 0 : ENOMEM;
}

void free(void *block) {
    held -= malloc_usable_size(block);
    __libc_free(block);
}

static int32_t one(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values, int32_t cell,
                   void *user) {
    (void)dim, (void)x, (void)n_values, (void)cell, (void)user;
    while (n--) values[n] = 1;
    return 0;
}

int main(int argc, char **argv) {
    (void)argc;
    keep_arguments(argv);
    cell_arrays cells = read_cells(text_argument("mesh"));
    double *volumes = allocate(cells.n_cells, sizeof *volumes);

    size_t start = peak = held;
    sbc_mesh *mesh = sbc_mesh_new();
    prepare_mesh(mesh, &cells);
    size_t prepared = held, preparing = peak;
    if (prepared == start) fail("the library's allocations are not being counted");

    peak = held;
    must(sbc_mesh_integrate(mesh, 0, cells.n_cells, NULL, one, NULL, 1, volumes));
    size_t integrating = peak;
    printf("%zu %zu %zu\n", prepared - start, preparing - start, integrating - prepared);
    sbc_mesh_free(mesh);
    return 0;
}
