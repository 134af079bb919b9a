// What the C++ tests share.
#ifndef CHECKS_HPP
#define CHECKS_HPP

#include <cmath>
#include <cstring>
#include <numeric>

#include "../c/expect.h"
#include "sbc.hpp"

#define EXPECT_NEAR(value, right, tolerance) EXPECT(std::fabs((value) - (right)) <= (tolerance))
#define EXPECT_FAILS(kind, words, statement) EXPECT(fails(sbc::Status::kind, words, [&] { statement; }))
#define EXPECT_THROWS_MINE(statement) EXPECT(mine_from([&] { statement; }) >= 0)

/// A callback's own exception.
struct Mine {
    int number;
};

template <class Call>
bool fails(sbc::Status status, const char *words, Call call) {
    try {
        call();
    } catch (const sbc::Error &error) {
        if (error.status() == status && std::strstr(error.what(), words)) return true;
        std::puts(error.what());
    }
    return false;
}

template <class Call>
int mine_from(Call call) {
    try {
        call();
    } catch (const Mine &mine) {
        return mine.number;
    }
    return -1;
}

template <class Rule>
double total(const Rule &rule) {
    return std::accumulate(rule.weights().begin(), rule.weights().end(), 0.0);
}

inline const double PI = std::acos(-1.0);
inline const double U[] = {0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3};
inline const double CUBE[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                  {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
inline const int CUBE_FACES[6][4] = {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4},
                                     {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}};

inline sbc::Region unit_square() { return sbc::Region().set_box({0, 0}, {1, 1}); }

/// n * n cells on the unit square.
inline sbc::Mesh squares(int n, int threads) {
    std::vector<std::array<double, 2>> xy;
    std::vector<std::array<int, 4>> cells;
    for (int i = 0; i <= n; i++)
        for (int j = 0; j <= n; j++) {
            const int k = i * (n + 1) + j;
            xy.push_back({1.0 * i / n, 1.0 * j / n});
            if (i < n && j < n) cells.push_back({k, k + n + 1, k + n + 2, k + 1});
        }
    return sbc::Mesh().set_threads(threads).set_polygons(xy, cells);
}

#endif
