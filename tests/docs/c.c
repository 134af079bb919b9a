/* Runs the snippets of docs/c.md. */
#include "harness.h"

static double integrals[2];

static void assemble(int element, int64_t n, const double *x, const double *w) {
    for (int64_t q = 0; q < n; q++) integrals[element] += w[q] * pow(x[3 * q], 3);
}

int main(void) {
    const int n_elements = 2;
    const double corners[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1,
                              1, 0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1, 0, 1, 2, 0, 1, 2, 1, 1, 1, 1, 1};
#include "c_1.c"
    EXPECT_OK(status);
    EXPECT_CLOSE(integrals[0], 0.25);
    EXPECT_CLOSE(integrals[1], 3.75);
    return 0;
}
