//! The example of a whole body, and the cache of those that authors wrote.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::load::Node;

/// The example of a whole body, as data and as text.
#[derive(Clone)]
pub struct BodyExample {
    pub value: Arc<Value>,
    pub text: Arc<str>,
}

/// The bodies that authors wrote, for all sections. In OpenAPI, many responses refer to one example.
#[derive(Default)]
pub struct AuthoredBodyCache {
    by_node_address: Mutex<FxHashMap<usize, BodyExample>>,
}

impl AuthoredBodyCache {
    /// Returns the body that is written at `node`. Only the first use calls `convert`.
    pub fn get_or_convert(
        &self,
        node: &Node,
        convert: impl FnOnce() -> BodyExample,
    ) -> BodyExample {
        if let Some(known) = self.lock().get(&node.address()) {
            return known.clone();
        }

        // The lock is not held meanwhile, so that other sections can go on.
        let example = convert();
        self.lock().insert(node.address(), example.clone());
        example
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<usize, BodyExample>> {
        self.by_node_address
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}
