//! Shares out work among the threads.

use rayon::iter::{IndexedParallelIterator, IntoParallelIterator};

/// Returns a parallel iterator that hands out `tasks` one at a time, for tasks of very unequal size.
/// By default rayon hands them out in long batches, and one thread ends its last batch while the others wait.
pub fn par_iter_unbatched<T>(tasks: T) -> impl IndexedParallelIterator<Item = T::Item>
where
    T: IntoParallelIterator<Iter: IndexedParallelIterator>,
{
    tasks.into_par_iter().with_max_len(1)
}
