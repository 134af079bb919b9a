// The same element loop through each interface, for a count of instructions. The argument is "c" or "c++".
#include "checks.hpp"

constexpr int ELEMENTS = 2000;

static std::array<double, 12> corners(int e) { return {0, 0, 0, 1 + 1e-3 * e, 0, 0, 0, 1, 0, 0, 0, 1}; }

extern "C" [[gnu::noinline]] double loop_in_c() {
    sbc_region *cell = sbc_region_new();
    sbc_options *options = sbc_options_new();
    sbc_rule *rule = sbc_rule_new();
    EXPECT_OK(sbc_options_set_degree(options, 2));
    double sum = 0;
    for (int e = 0; e < ELEMENTS; e++) {
        if (sbc_region_set_element(cell, SBC_TETRAHEDRON, corners(e).data()) || sbc_rule_build(rule, cell, options))
            break;
        const double *x = sbc_rule_points(rule), *w = sbc_rule_weights(rule);
        for (int64_t q = 0, n = sbc_rule_size(rule); q < n; q++) sum += w[q] * x[3 * q] * x[3 * q + 1];
    }
    sbc_rule_free(rule);
    sbc_options_free(options);
    sbc_region_free(cell);
    return sum;
}

extern "C" [[gnu::noinline]] double loop_in_cpp() {
    sbc::Region cell;
    sbc::Options options;
    sbc::Rule rule;
    options.set_degree(2);
    double sum = 0;
    for (int e = 0; e < ELEMENTS; e++) {
        cell.set_element(sbc::Shape::tetrahedron, corners(e));
        for (auto [x, w] : rule.build(cell, options)) sum += w * x[0] * x[1];
    }
    return sum;
}

int main(int, char **argv) { std::printf("%.17g\n", std::strcmp(argv[1], "c") == 0 ? loop_in_c() : loop_in_cpp()); }
