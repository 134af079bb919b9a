/* A value of SBC_SIMD that names no instruction set fails every call, until it is mended. */
#define _POSIX_C_SOURCE 200809L

#include <string.h>

#include "../c/expect.h"

int main(int argc, char **argv) {
    const char *unknown[] = {"avx", "avx-512", "avx2 ", "0", "\xff"};
    double node, weight;
    for (size_t k = 0; k < sizeof unknown / sizeof *unknown; k++) {
        EXPECT(setenv("SBC_SIMD", unknown[k], 1) == 0);
        EXPECT(sbc_gauss_jacobi(1, 0, &node, &weight) == SBC_ERR_ARGUMENT);
        EXPECT(strstr(sbc_last_error(), "SBC_SIMD") && strstr(sbc_last_error(), "portable"));
    }
    EXPECT(argc == 2 && setenv("SBC_SIMD", argv[1], 1) == 0);
    EXPECT_OK(sbc_gauss_jacobi(1, 0, &node, &weight));
    return EXIT_SUCCESS;
}
