//! Divides the cells of one call into jobs for its threads.

use std::sync::{Mutex, PoisonError};
use std::thread;

use super::error::{Error, Result, catch};
use super::helpers;
use super::limits::{MAX_THREADS, check_range};
use super::memory::demand_room;

/// The standard library reads files to count the processors, and would abort without this much memory.
const ROOM_TO_ASK: usize = 1 << 16;
/// With so many jobs each, threads end at about the same time even if cells differ in cost.
const JOBS_PER_THREAD: usize = 16;

#[derive(Clone, Copy)]
pub struct Threads(usize);

impl Default for Threads {
    fn default() -> Self {
        Self(1)
    }
}

impl Threads {
    /// 0 is every processor that the process may use.
    pub fn set(&mut self, count: i32) -> Result {
        let count = check_range("n_threads", count, 0, MAX_THREADS)?;
        let available = || {
            demand_room(ROOM_TO_ASK);
            thread::available_parallelism().map_or(1, |count| count.get().min(MAX_THREADS))
        };
        self.0 = if count == 0 { available() } else { count };
        helpers::forget_losses();
        Ok(())
    }

    /// The items of one job, when `count` are shared out and `grain` of them pay for starting a thread.
    #[inline]
    pub fn job_size(self, count: usize, grain: usize) -> usize {
        if self.0 == 1 { count } else { grain.max(count / (JOBS_PER_THREAD * self.0)) }.max(1)
    }

    /// Runs every job, or all up to the first that fails, and returns that one's error.
    #[inline]
    pub fn run<Job>(
        self,
        mut jobs: impl ExactSizeIterator<Item = Job> + Send,
        work: impl Fn(Job) -> Result + Sync,
    ) -> Result {
        if self.0 == 1 || jobs.len() <= 1 {
            return jobs.try_for_each(work);
        }
        let n_jobs = jobs.len();
        // Jobs are handed out in order, so all that come before a failure are run.
        let shared = Mutex::new((jobs.enumerate(), None::<(usize, Error)>));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || {
            let (jobs, failure) = &mut *lock();
            if failure.is_some() { None } else { jobs.next() }
        };
        helpers::share(self.0, n_jobs, &|| {
            let Some((rank, job)) = next() else { return false };
            if let Err(error) = catch(|| work(job)) {
                let failure = &mut lock().1;
                if failure.as_ref().is_none_or(|(other, _)| rank < *other) {
                    *failure = Some((rank, error));
                }
            }
            true
        });
        lock().1.take().map_or(Ok(()), |(_, error)| Err(error))
    }

    /// Calls `work` with each row of `rows` and its position.
    #[inline]
    pub fn for_each_row<T: Send>(
        self,
        rows: &mut [T],
        width: usize,
        grain: usize,
        work: impl Fn(usize, &mut [T]) -> Result + Sync,
    ) -> Result {
        let size = self.job_size(rows.len() / width, grain);
        self.run(rows.chunks_mut(size * width).enumerate(), |(job, rows)| {
            rows.chunks_mut(width).enumerate().try_for_each(|(k, row)| work(job * size + k, row))
        })
    }
}
