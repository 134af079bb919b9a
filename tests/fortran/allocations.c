/* Counts a Fortran program's allocations, and can make the large ones fail. It replaces glibc's malloc. */
#include <stddef.h>
#include <stdint.h>

void *__libc_malloc(size_t size), *__libc_calloc(size_t n, size_t size), *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);

static int64_t n_taken, n_freed;
static size_t largest = SIZE_MAX;

static int admits(size_t size, int is_new) {
    if (size > largest) return 0;
    __atomic_add_fetch(&n_taken, 1, __ATOMIC_RELAXED);
    __atomic_add_fetch(&n_freed, !is_new, __ATOMIC_RELAXED);
    return 1;
}

void *malloc(size_t size) { return admits(size, 1) ? __libc_malloc(size) : NULL; }
void *calloc(size_t n, size_t size) { return admits(n * size, 1) ? __libc_calloc(n, size) : NULL; }
void *realloc(void *block, size_t size) { return admits(size, !block) ? __libc_realloc(block, size) : NULL; }

void free(void *block) {
    __atomic_add_fetch(&n_freed, block != NULL, __ATOMIC_RELAXED);
    __libc_free(block);
}

int64_t allocations(void) { return n_taken; }
int64_t live_blocks(void) { return n_taken - n_freed; }
void refuse_blocks_over(int64_t size) { largest = size < 0 ? SIZE_MAX : (size_t)size; }
