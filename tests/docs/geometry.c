/* Runs the snippets of docs/geometry.md. */
#include "harness.h"

int main(void) {
    sbc_region *region = sbc_region_new();
    sbc_status status;
#include "geometry_1.c"
    EXPECT_OK(status);
    sbc_region_free(region);
    return 0;
}
