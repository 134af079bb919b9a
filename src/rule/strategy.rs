//! Which strategy a region and its options get.

use crate::region::Shape;
use crate::region::curved::Patches;
use crate::singular::far;
use crate::sweep::Options;
use crate::sweep::singularity::Singularity;

/// How the points of a rule are found. The first row that fits is taken.
///
/// | Singular set | Orders | Boundary | Other options | Strategy | What is swept |
/// |---|---|---|---|---|---|
/// | None | Any | Curved | | `Cones` | Samples of the patches, and flat facets, to one center: (4) |
/// | None | Given | Flat | | `Tensor` | Whole faces, with the paper's nested Gauss rules: (10) |
/// | None | None | Flat | Any scheme but the default | `Stars` | The fan of a star point, or of each convex piece |
/// | None | None | Flat | A center | `CenteredFan` | The facets, to that center |
/// | None | None | Flat | | `Fan` | The fan that the cell was set with, or its box |
/// | Any | Given | Any | | `TensorCollapse` | The paper's samples, onto the set: (14), (17), (27) |
/// | Far | None | Any | | `Far` | As with no set, at a higher degree |
/// | Near | None | Flat | | `Flags` | Simplices that run away from the set, with graded rules |
/// | Near | None | Curved | | `CurvedCollapse` | Samples to the tolerance, onto the set or else along rays |
///
/// A boundary rule stops before the radial sweep, so the first five are one to it. Any reduction comes afterwards.
#[derive(Clone, Copy)]
pub enum Strategy<'a> {
    Cones(&'a Patches),
    Tensor,
    Stars,
    CenteredFan,
    Fan,
    TensorCollapse { set: &'a Singularity, orders: &'a [u16] },
    Far { set: &'a Singularity, degree: usize },
    Flags { set: &'a Singularity },
    CurvedCollapse { set: &'a Singularity, patches: &'a Patches },
}

impl<'a> Strategy<'a> {
    /// The options must have passed [`Options::check`].
    #[inline(always)]
    pub fn of(shape: Shape<'a>, options: &'a Options) -> Self {
        let (set, orders) = (options.singularity(), options.orders(shape.dim()));
        let far_degree =
            set.filter(|_| orders.is_none()).and_then(|set| far::plain_degree(shape, set, options));
        match (set, far_degree, orders, shape.patches) {
            (None, _, _, Some(patches)) => Self::Cones(patches),
            (None, _, Some(_), None) => Self::Tensor,
            (None, _, None, None) if options.is_positive() => Self::Stars,
            (None, _, None, None) if options.center().is_some() => Self::CenteredFan,
            (None, _, None, None) => Self::Fan,
            (Some(set), _, Some(orders), _) => Self::TensorCollapse { set, orders },
            (Some(set), Some(degree), None, _) => Self::Far { set, degree },
            (Some(set), None, None, None) => Self::Flags { set },
            (Some(set), None, None, Some(patches)) => Self::CurvedCollapse { set, patches },
        }
    }
}
