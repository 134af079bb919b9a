//! The caller's connectivity arrays, and their checks.

use crate::host::error::{Error, Result, ensure, fail};
use crate::host::list::List;

/// How the caller counts, and how far its input is trusted.
#[derive(Clone, Copy, Default)]
pub struct Conventions {
    /// The number of the first vertex, face or cell.
    pub base: u32,
    /// Offsets arrays hold lengths.
    pub counts: bool,
    pub as_given: bool,
}

/// Lists of the caller's numbers: list k is `items[starts[k]..starts[k + 1]]`.
#[derive(Clone, Copy)]
pub struct Lists<'a> {
    pub starts: &'a [u32],
    pub items: &'a [i32],
}

impl<'a> Lists<'a> {
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn get(&self, k: usize) -> &'a [i32] {
        &self.items[self.starts[k] as usize..self.starts[k + 1] as usize]
    }
}

impl Conventions {
    /// Turns offsets or lengths into starts from 0, and returns the total length. `noun` names one list.
    #[inline]
    pub fn read_starts(&self, given: &[i32], noun: &str, starts: &mut List<u32>) -> Result<usize> {
        let (first, rest) = match given {
            [first, rest @ ..] if !self.counts => (i64::from(*first), rest),
            _ => (0, given),
        };
        ensure!(
            first == 0 || first == 1,
            Argument,
            "the {noun} offsets start at {first}, not at 0 or 1; pass SBC_COUNTS if they are lengths"
        );
        starts.resize(rest.len() + 1, 0);
        starts[0] = 0;
        let mut total = 0;
        for (k, (&entry, start)) in rest.iter().zip(&mut starts[1..]).enumerate() {
            let end = if self.counts { total + i64::from(entry) } else { i64::from(entry) - first };
            ensure!(end >= total || !self.counts, Argument, "{noun} {} has the length {entry}", self.name(k));
            ensure!(end >= total, Argument, "the {noun} offsets decrease at {noun} {}", self.name(k));
            ensure!(end <= i32::MAX.into(), Limit, "the {noun} lengths add up to more than {}", i32::MAX);
            (total, *start) = (end, end as u32);
        }
        Ok(total as usize)
    }

    /// The caller's number for a position.
    pub fn name(&self, position: usize) -> usize {
        position + self.base as usize
    }

    /// Names the item at `position` in an error.
    pub fn blame(self, noun: &str, position: usize) -> impl FnOnce(Error) -> Error {
        move |error| error.within(format_args!("{noun} {}", self.name(position)))
    }

    /// The position of the caller's number among `count` items.
    #[inline(always)]
    pub fn position(&self, number: impl Into<i64>, count: usize, noun: &str) -> Result<usize> {
        let number = number.into();
        let position = (number - i64::from(self.base)) as usize;
        if position < count { Ok(position) } else { self.out_of_range(number, count, noun) }
    }

    #[cold]
    fn out_of_range(&self, number: i64, count: usize, noun: &str) -> Result<usize> {
        let hint = match self.base {
            0 if number == count as i64 => "; numbers that start at 1 need the flag SBC_ONE_BASED",
            0 if number < 0 && noun == "face" => "; signed faces need the flag SBC_ONE_BASED",
            1 if number == 0 => "; numbers that start at 0 need the flag SBC_ZERO_BASED",
            _ => "",
        };
        fail!(
            Argument,
            "{noun} {number} is out of range: the {noun} count is {count}, from {}{hint}",
            self.base
        )
    }

    /// Refuses numbers that all fit the other base, and not this one.
    pub fn check_base(&self, numbers: &[i32], count: usize, noun: &str) -> Result {
        let other = Self { base: 1 - self.base, ..*self };
        if numbers.iter().all(|&number| other.position(number, count, noun).is_ok()) {
            numbers.iter().try_for_each(|&number| self.position(number, count, noun).map(drop))?;
        }
        Ok(())
    }
}
