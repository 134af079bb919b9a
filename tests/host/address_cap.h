/* Caps on the address space, as `ulimit -v` and batch systems set them. Linux only. */
#ifndef ADDRESS_CAP_H
#define ADDRESS_CAP_H

#include <sys/resource.h>
#include <unistd.h>

#include "../c/expect.h"

static inline void set_cap(rlim_t bytes) {
    struct rlimit limit;
    EXPECT(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
    EXPECT(setrlimit(RLIMIT_AS, &limit) == 0);
}

static inline void lift_cap(void) { set_cap(RLIM_INFINITY); }

/* The cap also stops the stack from growing, which no library can survive. */
static inline void grow_stack(void) {
    volatile char room[1 << 19];
    for (size_t k = sizeof room; k > 0; k -= 1024) room[k - 1] = 0;
}

/* Lets the address space grow by `spare` bytes. */
static inline void cap_growth(size_t spare) {
    grow_stack();
    unsigned long pages;
    FILE *statm = fopen("/proc/self/statm", "r");
    EXPECT(statm && fscanf(statm, "%lu", &pages) == 1 && fclose(statm) == 0);
    set_cap(pages * sysconf(_SC_PAGESIZE) + spare);
}

/* Takes all that malloc can give, and never returns it. */
static inline void exhaust_heap(void) {
    static void *volatile taken;
    for (size_t bytes = 1 << 20; bytes > 0; bytes = bytes > 1024 ? bytes / 2 : bytes - 8)
        while ((taken = malloc(bytes))) continue;
}

#endif
