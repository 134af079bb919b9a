/* What any call must do, whatever it is given: fail with a useful message, or give finite results. */
#ifndef VERDICT_H
#define VERDICT_H

#include <string.h>

#include "../c/expect.h"

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

/* What is being tried, for the report of a fault. */
static char situation[256];
static int n_faults;

/* Unlike EXPECT it goes on, so that one run shows every fault. */
static inline void demand(int holds, const char *call, const char *claim) {
    if (holds) return;
    fprintf(stderr, "%s: %.*s: expected %s; last error: %s\n", situation, (int)strcspn(call, "("), call, claim,
            sbc_last_error());
    n_faults++;
}

static inline int all_finite(const double *values, int64_t n) {
    for (int64_t k = 0; k < n; k++)
        if (!isfinite(values[k])) return 0;
    return 1;
}

/* Returns whether the call, given as its source text, succeeded. */
static inline int judge(sbc_status status, const char *call) {
    if (status == SBC_OK) return 1;
    const char *message = sbc_last_error();
    const size_t name = strcspn(call, "(");
    demand(status > SBC_OK && status < SBC_ERR_INTERNAL, call, "a status other than SBC_ERR_INTERNAL");
    demand(strncmp(message, call, name) == 0 && message[name] == ':' && strchr(message + name + 2, ' '), call,
           "a message with the function's name and a cause");
    return 0;
}
#define SUCCEEDS(call) judge(call, #call)

static inline void judge_values(sbc_status status, const char *call, const double *values, int64_t n) {
    if (judge(status, call) || (status == SBC_ERR_TOLERANCE && strstr(sbc_last_error(), "is written")))
        demand(all_finite(values, n), call, "finite results");
}
#define JUDGE_VALUES(call, values, n) judge_values(call, #call, values, n)

static inline void judge_rule(sbc_status status, const char *call, const sbc_rule *rule) {
    if (!judge(status, call)) demand(sbc_rule_size(rule) == 0 && sbc_rule_dim(rule) == 0, call, "an unset rule");
    const int64_t n = sbc_rule_size(rule), n_coordinates = n * sbc_rule_dim(rule);
    demand(all_finite(sbc_rule_points(rule), n_coordinates), call, "finite points");
    demand(all_finite(sbc_rule_weights(rule), n), call, "finite weights");
    demand(!sbc_rule_normals(rule) || all_finite(sbc_rule_normals(rule), n_coordinates), call, "finite normals");
    demand(isfinite(sbc_rule_cancellation(rule)), call, "a finite cancellation");
    demand(sbc_rule_offsets(rule)[sbc_rule_parts(rule)] == n, call, "offsets that end at the size");
}
#define JUDGE_RULE(call, rule) judge_rule(call, #call, rule)

#endif
