/* What the timer can run. */
#ifndef BENCH_JOB_H
#define BENCH_JOB_H

#include "support.h"

typedef struct {
    const char *name;
    void (*setup)(void); /* not timed */
    void (*pass)(void);
} job;

/* Each list ends with a NULL name. */
extern const job mesh_jobs[], plain_jobs[], solid_jobs[], singular_jobs[], store_jobs[], growth_jobs[],
    boundary_jobs[], potential_jobs[], element_jobs[], plain_element_jobs[], crack_jobs[], level_set_jobs[];

/* Set during the one pass that reports its results. No other pass pays for them. */
extern int checking;

void report_value(double value);
void report_points(int64_t count);

#endif
