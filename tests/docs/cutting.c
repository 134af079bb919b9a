/* Runs the snippets of docs/cutting.md. */
#include "harness.h"

int main(void) {
    sbc_region *cube = new_unit_cube(), *below = sbc_region_new();
    sbc_rule *rule = sbc_rule_new();
    sbc_status status;
#include "cutting_1.c"
    EXPECT_OK(status);
    EXPECT_CLOSE(measure_of(below), 0.5);
    sbc_rule_free(rule);
    sbc_region_free(below);
    sbc_region_free(cube);
    return 0;
}
