//! The flags that describe the caller's arrays.

use crate::host::error::{Result, ensure};
use crate::input::arrays::Conventions;

/// Vertices, faces and cells count from 0, also in later calls and in messages. A call that takes vertex
/// numbers needs this flag or `SBC_ONE_BASED`, because a forgotten base can give a plausible wrong cell.
pub const SBC_ZERO_BASED: i32 = 16;
/// Vertices, faces and cells count from 1, also in later calls and in messages.
pub const SBC_ONE_BASED: i32 = 1;
/// Each offsets array holds n lengths instead.
pub const SBC_COUNTS: i32 = 2;
/// Trust orientation and closure: the result is the oriented integral, with its sign, and crossings count
/// each point by its winding number. Indices and finiteness are still checked.
pub const SBC_AS_GIVEN: i32 = 4;
/// This patch's own normal points into the region.
pub const SBC_REVERSED: i32 = 8;
/// For the `sbc_mesh_set_` calls. A cell that would be refused for its own vertices or faces becomes an empty
/// cell, with centroid and diameter 0, and a face that would be refused gets an empty rule. `sbc_mesh_statuses`
/// finds such cells, and `sbc_region_set_cell` gives their messages. Faults of the arrays still fail: falling
/// offsets, an unknown shape, or a vertex or face number out of range, which is the only sign of a wrong base.
pub const SBC_SKIP_BAD: i32 = 32;

/// Reads the flags of a call that takes no vertex numbers, where the base only affects messages.
#[inline]
pub(super) fn conventions(flags: i32) -> Result<Conventions> {
    let bases = SBC_ZERO_BASED | SBC_ONE_BASED;
    let unknown = flags & !(bases | SBC_COUNTS | SBC_AS_GIVEN);
    ensure!(unknown != SBC_REVERSED, Argument, "the flag SBC_REVERSED is for patches only");
    ensure!(unknown != SBC_SKIP_BAD, Argument, "the flag SBC_SKIP_BAD is for meshes only");
    ensure!(unknown == 0, Argument, "the flags hold the unknown bits {unknown:#x}");
    ensure!(flags & bases != bases, Argument, "the flags hold both SBC_ZERO_BASED and SBC_ONE_BASED");
    let has = |flag: i32| flags & flag != 0;
    Ok(Conventions { base: has(SBC_ONE_BASED).into(), counts: has(SBC_COUNTS), as_given: has(SBC_AS_GIVEN) })
}

/// Reads the flags of a call that takes vertex numbers.
#[inline]
pub(super) fn indexed_conventions(flags: i32) -> Result<Conventions> {
    let conventions = conventions(flags)?;
    ensure!(
        flags & (SBC_ZERO_BASED | SBC_ONE_BASED) != 0,
        Argument,
        "the flags must say how vertices are counted: pass SBC_ZERO_BASED or SBC_ONE_BASED"
    );
    Ok(conventions)
}

/// Reads the flags of a mesh, and whether it skips bad cells.
pub(super) fn mesh_conventions(flags: i32) -> Result<(Conventions, bool)> {
    Ok((indexed_conventions(flags & !SBC_SKIP_BAD)?, flags & SBC_SKIP_BAD != 0))
}
