//! What is done as the library is loaded. It takes locks, which on a first call a fork could find held.

#![allow(unsafe_code)]

use super::{error, thread_storage};

/// The number puts it before the constructors of a host that is linked with the archive.
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array.00100"))]
static ON_LOAD: extern "C" fn() = on_load;

extern "C" fn on_load() {
    thread_storage::watch_if_lazy();
    error::silence_caught_panics();
}
