/* The limit for writing points: fills one buffer again and again. Arguments: bytes, repeats. */
#include <string.h>

#include "job.h"

static size_t size;
static int repeats;
static double *buffer;

static void setup(void) {
    size = (size_t)int_argument("bytes") / sizeof *buffer;
    repeats = int_argument("repeats");
    buffer = allocate(size, sizeof *buffer);
}

static void by_loop(void) {
    for (int k = 1; k <= repeats; k++) {
        for (size_t i = 0; i < size; i++) buffer[i] = k;
        observe(buffer);
    }
}

static void by_memset(void) {
    for (int k = 1; k <= repeats; k++) observe(memset(buffer, k, size * sizeof *buffer));
}

const job store_jobs[] = {
    {"store_loop", setup, by_loop},
    {"store_memset", setup, by_memset},
    {NULL, NULL, NULL},
};
