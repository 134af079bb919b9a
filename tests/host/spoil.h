/* Wrappers for the arguments of a valid call. Over the rounds of a sweep, they spoil one argument at a time in
 * each way that suits its kind. */
#ifndef SPOIL_H
#define SPOIL_H

#include <float.h>

#include "verdict.h"

/* The ways to pass over before one is taken. It is negative once an argument has been spoilt. */
static int ways_to_pass;
static int must_be_refused;

/* Which of this argument's n ways to take, or -1. The first n_wrong are invalid; the rest are only odd. */
static inline int choose(const char *argument, int n, int n_wrong) {
    const int way = ways_to_pass;
    ways_to_pass -= n;
    if (way < 0 || way >= n) return -1;
    must_be_refused = way < n_wrong;
    snprintf(situation, sizeof situation, "%s spoilt in way %d", argument, way);
    return way;
}

#define NEEDED(pointer) (choose(#pointer, 1, 1) < 0 ? (pointer) : NULL)
#define OPTIONAL(pointer) (choose(#pointer, 1, 0) < 0 ? (pointer) : NULL)

enum { N_WRONG_INTEGERS = 5, N_WRONG_REALS = 3 };
static const int32_t INTEGERS[] = {INT32_MIN, -1000, INT32_MAX, INT32_MAX - 1, (1 << 28) + 1, -1, 0, 1};
static const double REALS[] = {NAN, INFINITY, -INFINITY, 0,    -0.5,  1e-320,  1e-160, 1e-20,
                               1e20, 1e59,    1e160,     1e308, DBL_MAX, -DBL_MAX};

/* No way makes a size larger yet within the limit, since the library could not tell it from a true one. */
static inline int32_t spoil_integer(const char *argument, int32_t valid) {
    const int way = choose(argument, LENGTH(INTEGERS), N_WRONG_INTEGERS);
    return way < 0 ? valid : INTEGERS[way];
}
#define INTEGER(valid) spoil_integer("the integer " #valid, valid)

static inline int64_t spoil_budget(int64_t valid) {
    const int64_t budgets[] = {INT64_MIN, -1, 0, 1, INT64_MAX};
    const int way = choose("the budget", LENGTH(budgets), 3);
    return way < 0 ? valid : budgets[way];
}
#define BUDGET(valid) spoil_budget(valid)

static inline int32_t spoil_flags(int32_t valid) {
    const int32_t added[] = {64, 1 << 30, INT32_MIN, -1, SBC_ZERO_BASED | SBC_ONE_BASED, SBC_REVERSED, SBC_AS_GIVEN};
    const int way = choose("the flags", LENGTH(added), 5);
    return way < 0 ? valid : valid | added[way];
}
#define FLAGS(valid) spoil_flags(valid)

static inline double spoil_real(const char *argument, double valid) {
    const int way = choose(argument, LENGTH(REALS), N_WRONG_REALS);
    return way < 0 ? valid : REALS[way];
}
#define REAL(valid) spoil_real("the real " #valid, valid)

/* On the heap and no longer than the original, so that valgrind sees a read past its end. */
static void *spoilt_array;

static inline void *copy_to_spoil(const void *valid, size_t bytes) {
    free(spoilt_array);
    EXPECT(spoilt_array = malloc(bytes));
    return memcpy(spoilt_array, valid, bytes);
}

static inline const double *spoil_reals(const char *argument, const double *valid, int n) {
    const int way = choose(argument, n * LENGTH(REALS), n * N_WRONG_REALS);
    if (way < 0) return valid;
    double *copy = copy_to_spoil(valid, n * sizeof *valid);
    copy[way % n] = REALS[way / n];
    return copy;
}
#define REALS_OF(array) spoil_reals(#array, array, LENGTH(array))

/* Only the first n_spoilt entries change. */
static inline const int32_t *spoil_integers(const char *argument, const int32_t *valid, int n, int n_spoilt) {
    const int way = choose(argument, n_spoilt * LENGTH(INTEGERS), n_spoilt * N_WRONG_INTEGERS);
    if (way < 0) return valid;
    int32_t *copy = copy_to_spoil(valid, n * sizeof *valid);
    copy[way % n_spoilt] = INTEGERS[way / n_spoilt];
    return copy;
}
#define INTEGERS_OF(array) spoil_integers(#array, array, LENGTH(array), LENGTH(array))
/* The last offset is the length of another array, which the library must take on trust. */
#define OFFSETS_OF(array) spoil_integers(#array, array, LENGTH(array), LENGTH(array) - 1)

#endif
