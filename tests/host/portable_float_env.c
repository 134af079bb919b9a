/* The C that switches the floating-point environment where there is no assembly for it, tried on this processor. */
#include "../../src/capi/float_env/portable.c"
#include "../c/expect.h"

int main(void) {
    float_env host, own;
    EXPECT(fesetround(FE_UPWARD) == 0 && feraiseexcept(FE_INVALID) == 0);
    libsbc_get_float_env(&host);
    libsbc_get_default_float_env(&own);
    EXPECT(fegetround() == FE_UPWARD && host.flags == FE_INVALID);

    libsbc_set_float_env(&own);
    EXPECT(fegetround() == FE_TONEAREST && fetestexcept(FE_ALL_EXCEPT) == 0);
    feraiseexcept(FE_INEXACT);

    host.flags |= FE_DIVBYZERO;
    libsbc_set_float_env(&host);
    EXPECT(fegetround() == FE_UPWARD && fetestexcept(FE_ALL_EXCEPT) == (FE_INVALID | FE_DIVBYZERO));
    return EXIT_SUCCESS;
}
