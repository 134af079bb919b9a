/* Runs the snippets of docs/level_sets.md. */
#include "harness.h"

int main(void) {
    sbc_region *cube = new_unit_cube();
    sbc_level_set *phi = sbc_level_set_new();
    sbc_rule *volume = sbc_rule_new(), *surface = sbc_rule_new();
    sbc_status status;
#include "level_sets_1.c"
    EXPECT_OK(status);
    sbc_rule_free(surface);
    sbc_rule_free(volume);
    sbc_level_set_free(phi);
    sbc_region_free(cube);
    return 0;
}
