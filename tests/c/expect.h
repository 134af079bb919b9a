/* Assertions that NDEBUG cannot remove. */
#ifndef EXPECT_H
#define EXPECT_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "sbc.h"

enum { EXIT_SKIPPED = 77 };

static inline void expect_at(int holds, const char *file, int line, const char *claim) {
    if (holds) return;
    fprintf(stderr, "%s:%d: expected %s\nlast error: %s\n", file, line, claim, sbc_last_error());
    exit(EXIT_FAILURE);
}

#define EXPECT(claim) expect_at(!!(claim), __FILE__, __LINE__, #claim)
#define EXPECT_OK(call) EXPECT((call) == SBC_OK)
#define EXPECT_CLOSE(value, right) EXPECT(fabs((value) - (right)) <= 1e-13 * fabs(right))

#endif
