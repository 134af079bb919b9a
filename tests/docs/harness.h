/* What the harnesses of the manual's C snippets share. docs_test.sh says how they work. */
#ifndef HARNESS_H
#define HARNESS_H

#include "../c/expect.h"

static inline sbc_region *new_unit_cube(void) {
    const double low[] = {0, 0, 0}, high[] = {1, 1, 1};
    sbc_region *cube = sbc_region_new();
    EXPECT_OK(sbc_region_set_box(cube, 3, low, high));
    return cube;
}

static inline double measure_of(const sbc_region *region) {
    double measure;
    EXPECT_OK(sbc_region_geometry(region, &measure, NULL, NULL));
    return measure;
}

#endif
