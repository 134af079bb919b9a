//! Shares the cells of one call among threads.
//!
//! The threads live only as long as the call, so a fork or a dlclose never finds one running.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::error::{Error, Result, catch, prepare_thread};
use super::limits::{MAX_THREADS, check_range};
use super::memory::{demand_room, has_room};
use super::signals;

/// As on a main thread, since an integrand may keep large arrays on its stack.
const STACK_SIZE: usize = 8 << 20;
/// A thread that finds no memory as it starts aborts the process, so this much must be free beforehand.
/// glibc maps so large a block afresh, as it does a stack, and does not take it from the heap.
const ROOM_TO_START: usize = STACK_SIZE + (32 << 20);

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
            demand_room(1 << 16);
            thread::available_parallelism().map_or(1, |count| count.get().min(MAX_THREADS))
        };
        self.0 = if count == 0 { available() } else { count };
        Ok(())
    }

    /// The items of one job, when `count` are shared out and `grain` of them pay for starting a thread.
    #[inline]
    pub fn job_size(self, count: usize, grain: usize) -> usize {
        if self.0 == 1 { count } else { grain.max(count / (16 * self.0)) }.max(1)
    }

    /// Runs every job, or all up to the first that fails, and returns that one's error.
    #[inline]
    pub fn run<Job>(
        self,
        mut jobs: impl ExactSizeIterator<Item = Job> + Send,
        work: impl Fn(Job) -> Result + Sync,
    ) -> Result {
        if self.0 == 1 || jobs.len() <= 1 || !has_room(ROOM_TO_START) {
            return jobs.try_for_each(work);
        }
        let n_threads = self.0.min(jobs.len());
        // Jobs are handed out in order, so all that come before a failure are run.
        let shared = Mutex::new((jobs.enumerate(), None::<(usize, Error)>));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || {
            let (jobs, failure) = &mut *lock();
            if failure.is_some() { None } else { jobs.next() }
        };
        let worker = || {
            while let Some((rank, job)) = next() {
                if let Err(error) = catch(|| work(job)) {
                    let failure = &mut lock().1;
                    if failure.as_ref().is_none_or(|(other, _)| rank < *other) {
                        *failure = Some((rank, error));
                    }
                }
            }
        };
        let n_arrived = AtomicUsize::new(0);
        let helper = || {
            let is_ready = prepare_thread();
            n_arrived.fetch_add(1, Ordering::Release);
            if is_ready {
                worker();
            }
        };
        thread::scope(|scope| {
            // No job may use up the memory while a thread is still starting.
            let gate = lock();
            // If the system refuses a thread, the others do its share.
            let start = |_| thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, helper).ok();
            let started: Vec<_> = signals::blocked(|| {
                (1..n_threads).take_while(|_| has_room(ROOM_TO_START)).map_while(start).collect()
            });
            while n_arrived.load(Ordering::Acquire) < started.len() {
                thread::yield_now();
            }
            drop(gate);
            worker();
            // Unlike the end of the scope, joining also waits for the thread's own clean-up.
            started.into_iter().for_each(|thread| drop(thread.join()));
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
