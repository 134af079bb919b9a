//! The floating-point environment of any other processor, through `portable.c`.

/// `float_env` of that file, which checks that a `fenv_t` fits.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(C)]
pub struct FloatEnv {
    saved: [u64; 8],
    flags: u32,
}

unsafe extern "C" {
    safe fn libsbc_get_float_env(env: &mut FloatEnv);
    safe fn libsbc_get_default_float_env(env: &mut FloatEnv);
    fn libsbc_set_float_env(env: &FloatEnv);
}

impl FloatEnv {
    pub(super) fn current() -> Self {
        let mut env = Self::default();
        libsbc_get_float_env(&mut env);
        env
    }

    pub(super) fn install(self) {
        unsafe { libsbc_set_float_env(&self) };
    }

    pub(super) fn raised_flags() -> u32 {
        Self::current().flags
    }

    pub(super) fn with_flags(self, flags: u32) -> Self {
        Self { flags: self.flags | flags, ..self }
    }

    pub(super) fn with_default_modes(mut self) -> Self {
        libsbc_get_default_float_env(&mut self);
        self
    }
}
