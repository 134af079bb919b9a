//! A Rust host that uses the crate shares its panic hook. A panic in its callback must still be printed.

use std::ffi::c_void;
use std::ptr::{null, null_mut};

extern "C" fn panics(_: i32, _: i32, _: *const f64, _: i32, _: *mut f64, _: i32, _: *mut c_void) -> i32 {
    i32::from(std::panic::catch_unwind(|| panic!("the host's own panic")).is_err())
}

fn main() {
    unsafe {
        let region = sbc::sbc_region_new();
        assert_eq!(sbc::sbc_region_set_box(region, 1, &0.0, &1.0), sbc::SBC_OK);
        let status = sbc::sbc_integrate(region, null(), Some(panics), null_mut(), 1, &mut 0.0);
        assert_eq!(status, sbc::SBC_ERR_CALLBACK);
    }
}
