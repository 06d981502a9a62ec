//! The threads that do the work: as many as the machine has room for.

use std::cell::OnceCell;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder, Yield};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// More threads than this only contend for memory.
const MOST_THREADS: usize = 16;
/// How long a worker looks for more work during a run, before it sleeps.
const WAKEFULNESS: Duration = Duration::from_millis(10);

/// Runs `work` on our own threads, whose stacks are large enough for the deepest input that the limits allow.
/// Where not one can start, the calling thread does it all.
pub fn on_workers<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    match POOL.get_or_init(largest_pool) {
        Some(pool) if pool.current_thread_index().is_some() => Ok(work()),
        Some(pool) => Ok(pool.install(|| with_the_others_awake(work))),
        None => on_this_thread(work),
    }
}

/// A worker with nothing to do sleeps, and on a virtual machine it often wakes on a core that is in use.
/// The system takes milliseconds to move it, which is as long as a stage of a build.
fn with_the_others_awake<T>(work: impl FnOnce() -> T) -> T {
    let (own, running) = (rayon::current_thread_index(), Arc::new(()));
    let watched = Arc::downgrade(&running);
    rayon::spawn_broadcast(move |worker| {
        if own != Some(worker.index()) {
            look_for_work(|| watched.strong_count() > 0);
        }
    });
    work()
}

fn look_for_work(is_wanted: impl Fn() -> bool) {
    let mut last_worked = Instant::now();
    while is_wanted() && last_worked.elapsed() < WAKEFULNESS {
        match rayon::yield_now() {
            Some(Yield::Executed) => last_worked = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
}

fn largest_pool() -> Option<ThreadPool> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // Threads that can start may still leave no room for the work.
    let room = address_limit().map_or(MOST_THREADS, |bytes| bytes / limits::THREAD_ADDRESS_BYTES);
    let most = cores.min(room).min(MOST_THREADS);
    let mut counts =
        std::iter::successors(Some(most), |count| Some(count / 2)).take_while(|count| *count > 0);
    counts.find_map(|count| {
        ThreadPoolBuilder::new()
            .num_threads(count)
            .stack_size(limits::STACK_BYTES)
            .build()
            .ok()
    })
}

/// What `ulimit -v` has set, on Linux.
fn address_limit() -> Option<usize> {
    let table = std::fs::read_to_string("/proc/self/limits").ok()?;
    table
        .split_once("Max address space")?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

fn on_this_thread<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    thread_local! {
        /// Without a pool of its own, parallel work would start rayon's global one.
        static ALONE: OnceCell<Result<ThreadPool, ThreadPoolBuildError>> = const { OnceCell::new() };
    }
    if rayon::current_thread_index().is_some() {
        return Ok(work());
    }
    ALONE.with(|alone| {
        match alone.get_or_init(|| {
            ThreadPoolBuilder::new()
                .num_threads(1)
                .use_current_thread()
                .build()
        }) {
            Ok(pool) => Ok(pool.install(work)),
            Err(error) => Err(Diagnostic::error(
                Code::Io,
                format!("cannot start threads: {error}"),
            )),
        }
    })
}
