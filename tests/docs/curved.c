/* Runs the snippets of docs/curved.md. */
#include "harness.h"

int main(void) {
    sbc_region *region = sbc_region_new();
    sbc_status status;
#include "curved_1.c"
    EXPECT_OK(status);
    sbc_region_free(region);
    return 0;
}
