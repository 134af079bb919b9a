//! A rule that is being filled part by part, where a call may fill several or none.

use super::{Layout, Rule};
use crate::host::error::Result;
use crate::sweep::Options;
use crate::sweep::points::Points;

/// Where the parts of cells go: the points, and an entry for each part that gets its number of points.
pub struct Output<'a> {
    pub points: &'a mut Points,
    pub counts: &'a mut [i64],
}

impl Output<'_> {
    #[inline]
    pub fn add_part(&mut self, fill: impl FnOnce(&mut Points) -> Result) -> Result {
        let before = self.points.len();
        fill(self.points)?;
        *self.counts.split_off_first_mut().expect("each part has a count") =
            (self.points.len() - before) as i64;
        Ok(())
    }
}

/// Refills the rule, if it is wanted, through its output. It stays unset if that fails.
#[inline]
pub fn refill(
    rule: Option<&mut Rule>,
    layout: Layout,
    options: &Options,
    fill: impl FnOnce(Option<Output>) -> Result,
) -> Result {
    let Some(rule) = rule else { return fill(None) };
    rule.refill_by_counts(layout, options, |points, counts| fill(Some(Output { points, counts })))
}
