//! Living in a process that traps floating-point exceptions, or forks.

#![cfg(all(target_os = "linux", target_env = "gnu"))]

use libc::{_exit, alarm, fork, waitpid};

use crate::support::*;

/// Runs `check` in a forked child, where a trap or a hang cannot take the other tests with it.
#[track_caller]
fn assert_in_child(check: impl FnOnce() -> bool) {
    let pid = unsafe { fork() };
    if pid == 0 {
        unsafe { alarm(60) };
        let passed = std::panic::catch_unwind(std::panic::AssertUnwindSafe(check));
        unsafe { _exit(i32::from(!matches!(passed, Ok(true)))) };
    }
    let mut status = -1;
    assert_eq!(unsafe { waitpid(pid, &mut status, 0) }, pid);
    assert_eq!(status, 0, "the child got signal {} or exited with {}", status & 127, status >> 8);
}

#[test]
fn a_threaded_mesh_works_in_a_forked_child() {
    let grid = Grid::assorted(3, 500);
    let mut mesh = grid.mesh();
    mesh.set_threads(3).unwrap();
    let expected = mesh.moments(3, grid.all(), 4, None, None).unwrap();
    assert_in_child(move || mesh.moments(3, grid.all(), 4, None, None) == Ok(expected));
}

/// Most ARM processors cannot trap.
#[cfg(target_arch = "x86_64")]
mod traps {
    use super::*;

    /// FE_INVALID, FE_DIVBYZERO and FE_OVERFLOW, as gfortran's usual -ffpe-trap sets them.
    const TRAPS: i32 = 1 | 4 | 8;

    #[link(name = "m")]
    unsafe extern "C" {
        safe fn feenableexcept(exceptions: i32) -> i32;
        safe fn fegetexcept() -> i32;
        safe fn feclearexcept(exceptions: i32) -> i32;
        safe fn fetestexcept(exceptions: i32) -> i32;
    }

    /// Whether degenerate cells are accepted and a NaN is refused.
    fn awkward_calls() -> impl Fn() -> bool {
        let mut shapes: Vec<Shape> = shapes::assortment(3).into_iter().map(|(_, shape)| shape).collect();
        shapes.extend([
            shapes::cube(1.0, 1.0),
            shapes::prism(&shapes::u(), 0.0, 0.0),
            shapes::cube(0.0, 1e59),
        ]);
        let grid = Grid::of(shapes.iter().cycle().take(300).cloned());
        shapes.push(shapes::lattice_polygon(&[0, 0, 1, 1, 1, 1, 2, 2]));
        move || {
            for shape in &shapes {
                let region = shape.region();
                region.geometry().unwrap();
                region.rule(&Options::new()).cancellation();
                region.boundary_rule(&Options::new());
            }
            let mut mesh = Mesh::new();
            mesh.set_threads(2).unwrap();
            grid.set(&mut mesh, SBC_ZERO_BASED).unwrap();
            let infinite = pointwise(|_, values| values.fill(f64::INFINITY));
            mesh.geometry(3, grid.all()).is_ok()
                && mesh.integrate(grid.all(), None, 1, &infinite).is_err()
                && Region::new().set_box(&[0.0], &[f64::NAN]).is_err()
        }
    }

    #[test]
    fn no_call_trips_the_callers_traps_or_changes_them() {
        let calls = awkward_calls();
        assert_in_child(|| {
            feclearexcept(TRAPS);
            feenableexcept(TRAPS);
            calls() && fegetexcept() == TRAPS && fetestexcept(TRAPS) == 0
        });
    }

    #[test]
    fn a_callback_runs_under_the_callers_traps() {
        let region = shapes::u().region();
        assert_in_child(|| {
            feclearexcept(TRAPS);
            feenableexcept(TRAPS);
            let f = |block: Block| {
                block.values.fill(1.0);
                let mut control = 0_u32;
                // fegetexcept reads only the x87 unit, and doubles are computed by SSE.
                unsafe { std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut control) };
                (control >> 7) as i32 & TRAPS
            };
            region.integrate(None, 1, &f).is_ok()
        });
    }
}
