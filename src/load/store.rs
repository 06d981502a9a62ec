//! An arena: storage whose values can be borrowed while more are added.

/// An append-only list. A value never moves, so a reference to it lasts as long as the store.
pub struct Store<T>(boxcar::Vec<T>);

impl<T> Default for Store<T> {
    fn default() -> Self {
        Self(boxcar::Vec::new())
    }
}

impl<T> Store<T> {
    /// Moves `value` into the store and returns a reference to it.
    pub fn keep(&self, value: T) -> &T {
        let index = self.0.push(value);
        &self.0[index]
    }
}
