//! Sharing out work among the threads.

use rayon::iter::{IndexedParallelIterator, IntoParallelIterator};

/// `tasks` in parallel, for tasks of very unequal size. Left to itself, rayon hands them out in long runs,
/// and one thread ends its last run while the others wait.
pub fn one_by_one<T>(tasks: T) -> impl IndexedParallelIterator<Item = T::Item>
where
    T: IntoParallelIterator<Iter: IndexedParallelIterator>,
{
    tasks.into_par_iter().with_max_len(1)
}
