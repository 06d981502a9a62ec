//! The threads that do the work: as many as the machine has room for.

use std::cell::OnceCell;
use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// More threads than this only contend for memory.
const MOST_THREADS: usize = 16;

/// Runs `work` on our own threads, whose stacks are large enough for the deepest input that the limits allow.
/// Where not one can start, the calling thread does it all.
pub fn on_workers<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    match POOL.get_or_init(largest_pool) {
        Some(pool) => Ok(pool.install(work)),
        None => on_this_thread(work),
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
