//! Starts and ends the threads that help with one call, unless they would cost more time than they save.
//!
//! They live only as long as the call, so a fork or a dlclose never finds one running. The caller must therefore wait
//! for each to be scheduled, which on a busy machine takes milliseconds. It makes up for such a loss by doing its next
//! short calls alone.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::error::prepare_thread;
use super::memory::has_room;
use super::signals;

/// As on a main thread, since an integrand may keep large arrays on its stack.
const STACK_SIZE: usize = 8 << 20;
/// A thread that finds no memory as it starts aborts the process, so this much must be free beforehand.
/// glibc maps so large a block afresh, as it does a stack, and does not take it from the heap.
const ROOM_TO_START: usize = STACK_SIZE + (32 << 20);
/// A thread starts within this on an idle machine, where sleeping for it would add the time to wake.
const LONGEST_SPIN: Duration = Duration::from_micros(100);
/// A loss is forgotten after so many times as much work alone, so helpers add about a sixteenth to the time at worst.
const WORK_PER_LOSS: u32 = 16;
/// Starting and ending a helper can take this long on an idle machine, so a smaller loss is no sign of a busy one.
const LEAST_LOSS: Duration = Duration::from_micros(250);
/// Several of a scheduler's time slices. A longer wait has another cause, such as a callback that sleeps.
const GREATEST_LOSS: Duration = Duration::from_millis(40);

thread_local! {
    /// The time that this thread has lately lost by waiting for helpers, less what they have saved it.
    static LOSS: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    /// The first loss is not counted, since it may only be that of mapping new stacks and heaps.
    static HAS_LOST: Cell<bool> = const { Cell::new(false) };
}

/// Makes this thread's next two calls start their helpers at once.
pub fn forget_losses() {
    LOSS.set(Duration::ZERO);
    HAS_LOST.set(false);
}

/// Calls `run_next` on up to `n_threads` threads, until it returns false because none of the `n_jobs` is left.
pub fn share(n_threads: usize, n_jobs: usize, run_next: &(dyn Fn() -> bool + Sync)) {
    let n_left = work_off_loss(n_jobs, run_next);
    let work = || while run_next() {};
    if n_left <= 1 || !has_room(ROOM_TO_START) {
        return work();
    }
    let start = Instant::now();
    let time_alone = work_together(n_threads.min(n_left) - 1, &work);
    note_times(start.elapsed(), time_alone);
}

fn note_times(together: Duration, alone: Duration) {
    if together < alone || (together > alone + LEAST_LOSS && HAS_LOST.replace(true)) {
        LOSS.set((LOSS.get() + together).saturating_sub(alone).min(GREATEST_LOSS));
    }
}

/// Runs jobs until those that are left look long enough to be worth the recent loss, and returns their number.
fn work_off_loss(mut n_left: usize, run_next: &dyn Fn() -> bool) -> usize {
    let mut previous = Duration::MAX;
    while n_left > 0 && !LOSS.get().is_zero() {
        let start = Instant::now();
        n_left = if run_next() { n_left - 1 } else { 0 };
        let latest = start.elapsed();
        // One slow job may only have been interrupted.
        let pace = latest.min(std::mem::replace(&mut previous, latest));
        LOSS.set(LOSS.get().saturating_sub(pace / WORK_PER_LOSS));
        // One helper saves half of the time.
        if pace.mul_f64(0.5 * n_left as f64) > LOSS.get() {
            break;
        }
    }
    n_left
}

/// Runs `work` here and on each helper, and returns how long all of it would have taken here.
fn work_together(n_helpers: usize, work: &(dyn Fn() + Sync)) -> Duration {
    // No job may use up the memory while a thread is still starting.
    let gate = Gate { n_awaited: AtomicUsize::new(1), lock: Mutex::new(()), opened: Condvar::new() };
    let help = || {
        let is_ready = prepare_thread();
        gate.pass();
        let start = processor_time();
        if is_ready {
            work();
        }
        processor_time().saturating_sub(start)
    };
    thread::scope(|scope| {
        let start_helper = |_| {
            gate.n_awaited.fetch_add(1, Ordering::AcqRel);
            // If the system refuses a thread, the others do its share.
            let helper = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, help);
            helper.inspect_err(|_| gate.arrive()).ok()
        };
        let helpers: Vec<_> = signals::blocked(|| {
            (0..n_helpers).take_while(|_| has_room(ROOM_TO_START)).map_while(start_helper).collect()
        });
        gate.pass();
        let start = Instant::now();
        work();
        let own = start.elapsed();
        // Unlike the end of the scope, joining also waits for the thread's own clean-up.
        helpers.into_iter().fold(own, |sum, helper| sum + helper.join().unwrap_or_default())
    })
}

/// A barrier whose number of threads is not known beforehand.
struct Gate {
    n_awaited: AtomicUsize,
    lock: Mutex<()>,
    opened: Condvar,
}

impl Gate {
    fn arrive(&self) {
        if self.n_awaited.fetch_sub(1, Ordering::AcqRel) == 1 {
            drop(self.lock.lock());
            self.opened.notify_all();
        }
    }

    /// Arrives, and waits for the rest. It never yields, which would give a whole time slice to another process.
    fn pass(&self) {
        self.arrive();
        let (start, is_shut) = (Instant::now(), || self.n_awaited.load(Ordering::Acquire) > 0);
        while is_shut() {
            if start.elapsed() > LONGEST_SPIN {
                let lock = self.lock.lock().unwrap_or_else(PoisonError::into_inner);
                drop(self.opened.wait_while(lock, |()| is_shut()));
            }
            std::hint::spin_loop();
        }
    }
}

/// How long this thread has run, without the time for which it was kept waiting.
#[allow(unsafe_code)]
fn processor_time() -> Duration {
    // SAFETY: a time is plain integers, and it is valid for the call.
    let time = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time);
        time
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The jobs that are left for helpers, of 50 that each take at least `length`.
    fn left_after(loss: Duration, length: Duration) -> usize {
        LOSS.set(loss);
        work_off_loss(50, &|| {
            thread::sleep(length);
            true
        })
    }

    #[test]
    fn a_loss_keeps_helpers_from_short_calls_only_and_wears_off() {
        let hour = Duration::from_secs(3600);
        assert_eq!(left_after(Duration::ZERO, hour), 50);
        assert_eq!(left_after(GREATEST_LOSS, GREATEST_LOSS / 10), 49);
        assert_eq!(left_after(hour, Duration::from_micros(1)), 0);
        assert!(LOSS.get() < hour);
    }

    #[test]
    fn only_repeated_losses_count_and_gains_cancel_them() {
        let loss_after = |together, alone| {
            note_times(Duration::from_micros(together), Duration::from_micros(alone));
            LOSS.get().as_micros()
        };
        assert_eq!([loss_after(5000, 1000), loss_after(1100, 1000), loss_after(5000, 1000)], [0, 0, 4000]);
        assert_eq!([loss_after(1000, 2000), loss_after(9_000_000, 0)], [3000, GREATEST_LOSS.as_micros()]);
        forget_losses();
        assert_eq!(loss_after(5000, 1000), 0);
    }

    #[test]
    fn every_helper_passes_the_gate_and_ends_with_the_call() {
        let n_done = AtomicUsize::new(0);
        work_together(5, &|| {
            thread::sleep(10 * LONGEST_SPIN);
            n_done.fetch_add(1, Ordering::Relaxed);
        });
        assert_eq!(n_done.into_inner(), 6);
    }
}
