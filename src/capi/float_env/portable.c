/* fenv.h for portable.rs, since Rust can name neither fenv_t nor FE_DFL_ENV. */
#include <fenv.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint64_t saved[8];
    uint32_t flags; /* to be set, besides those in `saved` */
} float_env;

typedef char a_fenv_t_fits[sizeof(fenv_t) <= sizeof((float_env *)0)->saved ? 1 : -1];

void libsbc_get_float_env(float_env *env) {
    fenv_t current;
    memset(&current, 0, sizeof current); /* its padding is compared too */
    fegetenv(&current);
    memcpy(env->saved, &current, sizeof current);
    env->flags = (uint32_t)fetestexcept(FE_ALL_EXCEPT);
}

void libsbc_get_default_float_env(float_env *env) {
    fenv_t current;
    fegetenv(&current);
    fesetenv(FE_DFL_ENV);
    libsbc_get_float_env(env);
    fesetenv(&current);
}

void libsbc_set_float_env(const float_env *env) {
    fenv_t saved;
    fexcept_t raised;
    /* Raising a flag could trap, so it is raised with the traps off, and then copied. */
    fesetenv(FE_DFL_ENV);
    feraiseexcept((int)env->flags);
    fegetexceptflag(&raised, FE_ALL_EXCEPT);
    memcpy(&saved, env->saved, sizeof saved);
    fesetenv(&saved);
    fesetexceptflag(&raised, (int)env->flags & ~fetestexcept(FE_ALL_EXCEPT));
}
