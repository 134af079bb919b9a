/* Usage: timer job=NAME clock=cpu|wall [name=value ...]
 *
 * Prints the first pass's seconds, and then a checked pass's values and its number of points, all on one line.
 * For each duration that it then reads, it repeats the pass for that long and prints the least time. So the
 * driver can interleave rounds with a peer's, and is never inside the clock. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "job.h"

int checking;
static long long n_points;
static clockid_t clock_id;

void report_value(double value) {
    if (checking) printf(" %.17g", value);
}

void report_points(int64_t count) {
    if (checking) n_points += count;
}

static const job *find_job(const char *name) {
    const job *lists[] = {mesh_jobs, plain_jobs, solid_jobs, singular_jobs, store_jobs, growth_jobs,
                          boundary_jobs, potential_jobs, element_jobs, plain_element_jobs, crack_jobs, level_set_jobs};
    for (size_t k = 0; k < sizeof lists / sizeof *lists; k++)
        for (const job *entry = lists[k]; entry->name; entry++)
            if (!strcmp(entry->name, name)) return entry;
    fail("no such job");
    return NULL;
}

static double time_pass(const job *chosen) {
    struct timespec start, end;
    clock_gettime(clock_id, &start);
    chosen->pass();
    clock_gettime(clock_id, &end);
    return (double)(end.tv_sec - start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec);
}

int main(int argc, char **argv) {
    (void)argc;
    keep_arguments(argv);
    const job *chosen = find_job(text_argument("job"));
    clock_id = strcmp(text_argument("clock"), "wall") ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC;
    chosen->setup();
    printf("%.9g", time_pass(chosen));
    checking = 1;
    chosen->pass();
    checking = 0;
    printf(" %lld\n", n_points);

    for (double duration; !fflush(stdout) && scanf("%lf", &duration) == 1;) {
        double least = INFINITY;
        do {
            double seconds = time_pass(chosen);
            least = fmin(least, seconds);
            duration -= seconds;
        } while (duration > 0);
        printf("%.9g\n", least);
    }
    return 0;
}
