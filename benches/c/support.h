/* Arguments and failures, for every benchmark program. */
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include <stddef.h>

#include "sbc.h"

/* Arguments have the form name=value. Asking for one that was not given ends the program. */
void keep_arguments(char **argv);
const char *text_argument(const char *name);
double real_argument(const char *name);
int int_argument(const char *name);

void fail(const char *message);
void *allocate(size_t count, size_t size);

static inline void must(sbc_status status) {
    if (status != SBC_OK) fail(sbc_last_error());
}

/* Makes the compiler finish its stores to memory that nothing reads. */
static inline void observe(const void *memory) { __asm__ volatile("" : : "r"(memory) : "memory"); }

#endif
