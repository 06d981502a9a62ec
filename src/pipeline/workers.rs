//! The thread pool that does the work, with as many threads as the machine has room for.

use std::cell::OnceCell;
use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// More threads than this only contend for memory.
const MAX_THREADS: usize = 16;

/// Runs `work` on our own threads, whose stacks are large enough for the deepest input that the limits allow.
/// If no thread can start, the calling thread does all the work.
pub fn on_workers<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();

    match POOL.get_or_init(largest_pool) {
        Some(pool) => Ok(pool.install(work)),
        None => on_this_thread(work),
    }
}

/// Starts a pool, and halves the number of threads for as long as that fails.
fn largest_pool() -> Option<ThreadPool> {
    let mut threads = wanted_threads();
    while threads > 0 {
        let builder = ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(limits::STACK_BYTES);
        if let Ok(pool) = builder.build() {
            return Some(pool);
        }
        threads /= 2;
    }
    None
}

/// Returns one thread for each core, within the limits.
fn wanted_threads() -> usize {
    let cores = match std::thread::available_parallelism() {
        Ok(cores) => cores.get(),
        Err(_) => 1,
    };
    let threads = cores.min(MAX_THREADS);

    // Threads that can start may still leave no address space for the work.
    match address_space_limit() {
        Some(bytes) => threads.min(bytes / limits::THREAD_ADDRESS_BYTES),
        None => threads,
    }
}

/// Returns the bytes that `ulimit -v` allows, on Linux. Returns `None` elsewhere, or if there is no limit.
fn address_space_limit() -> Option<usize> {
    let table = std::fs::read_to_string("/proc/self/limits").ok()?;
    let (_, row) = table.split_once("Max address space")?;
    let soft_limit = row.split_whitespace().next()?;
    soft_limit.parse().ok()
}

/// Runs `work` in a pool that consists of the calling thread. Without a pool, parallel work would start rayon's
/// global one.
fn on_this_thread<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    thread_local! {
        static POOL: OnceCell<Result<ThreadPool, ThreadPoolBuildError>> = const { OnceCell::new() };
    }

    let is_in_a_pool = rayon::current_thread_index().is_some();
    if is_in_a_pool {
        return Ok(work());
    }

    POOL.with(|cell| match cell.get_or_init(pool_of_this_thread) {
        Ok(pool) => Ok(pool.install(work)),
        Err(error) => Err(Diagnostic::error(
            Code::Io,
            format!("cannot start threads: {error}"),
        )),
    })
}

fn pool_of_this_thread() -> Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build()
}
