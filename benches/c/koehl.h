/* The baselines' moments of a simplex with a corner at the origin, by the recurrence of P. Koehl (2012). */
#ifndef BENCH_KOEHL_H
#define BENCH_KOEHL_H

#include "support.h"

typedef struct {
    double x, y, z;
} vector;

static inline double triple(vector a, vector b, vector c) {
    return (a.y * b.z - a.z * b.y) * c.x + (a.z * b.x - a.x * b.z) * c.y + (a.x * b.y - a.y * b.x) * c.z;
}

/* A monomial's coefficient in the product of 1 / (1 - corner . t) over the first one, two and three corners. */
typedef struct {
    double one, two, three;
} coefficients;

typedef struct {
    int x, y, z; /* the monomials with one power less, or else the zero past the end */
    double scale;
} monomial;

typedef struct {
    int n;
    monomial *monomials;
    coefficients *products;
    double *sums;
} series;

static inline double factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

static inline int place(int dim, int n, int32_t i, int32_t j, int32_t k) {
    return i < 0 || j < 0 || k < 0 ? n : (int)sbc_monomial_index(dim, (const int32_t[]){i, j, k});
}

static inline series make_series(int dim, int degree) {
    const int n = (int)sbc_monomial_count(dim, degree);
    series made =
        {n, allocate(n, sizeof(monomial)), allocate(n + 1, sizeof(coefficients)), allocate(n, sizeof(double))};
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++)
            for (int k = 0; i + j + k <= degree && k <= (dim - 2) * degree; k++)
                made.monomials[place(dim, n, i, j, k)] =
                    (monomial){place(dim, n, i - 1, j, k), place(dim, n, i, j - 1, k), place(dim, n, i, j, k - 1),
                               factorial(i) * factorial(j) * factorial(k) / factorial(i + j + k + dim)};
    return made;
}

static inline void add_tetrahedron(const series *to, vector a, vector b, vector c) {
    coefficients *restrict terms = to->products;
    double *restrict totals = to->sums, jacobian = triple(a, b, c);
    terms[0] = (coefficients){jacobian, jacobian, jacobian};
    totals[0] += jacobian;
    for (int m = 1; m < to->n; m++) {
        coefficients x = terms[to->monomials[m].x], y = terms[to->monomials[m].y], z = terms[to->monomials[m].z];
        double one = a.x * x.one + a.y * y.one + a.z * z.one;
        double two = b.x * x.two + b.y * y.two + b.z * z.two + one;
        double three = c.x * x.three + c.y * y.three + c.z * z.three + two;
        terms[m] = (coefficients){one, two, three};
        totals[m] += three;
    }
}

static inline void add_triangle(const series *to, vector a, vector b) {
    coefficients *restrict terms = to->products;
    double *restrict totals = to->sums, jacobian = a.x * b.y - a.y * b.x;
    terms[0].one = terms[0].two = jacobian;
    totals[0] += jacobian;
    for (int m = 1; m < to->n; m++) {
        coefficients x = terms[to->monomials[m].x], y = terms[to->monomials[m].y];
        terms[m].one = a.x * x.one + a.y * y.one;
        totals[m] += terms[m].two = b.x * x.two + b.y * y.two + terms[m].one;
    }
}

/* Writes the moments, and starts afresh. */
static inline void finish_series(const series *from, double *restrict moments) {
    for (int m = 0; m < from->n; m++) moments[m] = from->sums[m] * from->monomials[m].scale, from->sums[m] = 0;
    observe(moments);
}

#endif
