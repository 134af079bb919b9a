//! Another Rust library that a host links beside libsbc.a, with its own copy of Rust's runtime.

#[unsafe(no_mangle)]
pub extern "C" fn other_catches_its_panic() -> i32 {
    i32::from(std::panic::catch_unwind(|| panic!("the other library's panic")).is_err())
}
