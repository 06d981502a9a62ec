//! The threads that do the work.

use std::sync::OnceLock;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// More threads than this only contend for memory.
const MOST_THREADS: usize = 16;

/// Runs `work` on our own threads, whose stacks are large enough for the deepest input that the limits allow.
pub fn on_workers<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    static POOL: OnceLock<Result<rayon::ThreadPool, rayon::ThreadPoolBuildError>> = OnceLock::new();
    let pool = POOL.get_or_init(|| {
        let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
        rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(limits::STACK_BYTES).build()
    });
    pool.as_ref()
        .map(|pool| pool.install(work))
        .map_err(|error| Diagnostic::error(Code::Io, format!("cannot start threads: {error}")))
}
