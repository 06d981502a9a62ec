//! A place for values that others borrow while more are added.

pub struct Store<T>(boxcar::Vec<T>);

impl<T> Default for Store<T> {
    fn default() -> Self {
        Self(boxcar::Vec::new())
    }
}

impl<T> Store<T> {
    pub fn keep(&self, value: T) -> &T {
        &self.0[self.0.push(value)]
    }
}
