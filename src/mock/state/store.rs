//! Holds the objects that requests have created, and their changes to the examples.
//!
//! A collection is stored under an address, which is its path with the key of each parent, such as
//! `/apps/#created-3/domains`. An example that no request has touched is not stored, so it follows edits of the schemas.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;

use crate::limits;
use crate::mock::refusal::MockRefusal;

const INSUFFICIENT_STORAGE: u16 = 507;

/// What the mock of one API has been sent. A clone shares the objects.
#[derive(Clone, Default)]
pub struct MockState {
    store: Arc<Mutex<ObjectStore>>,
}

impl MockState {
    pub(super) fn lock(&self) -> MutexGuard<'_, ObjectStore> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Names an object within its collection, whatever happens to its fields. Lists are in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ObjectKey {
    /// The position of an example.
    Example(usize),
    /// The serial number of a created object.
    Created(u64),
}

impl fmt::Display for ObjectKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Example(position) => write!(f, "#example-{position}"),
            Self::Created(serial) => write!(f, "#created-{serial}"),
        }
    }
}

/// The objects of one collection.
pub type KeyedObjects = BTreeMap<ObjectKey, Arc<Value>>;

struct StoreEntry {
    /// This is `None` for an example that has been deleted.
    object: Option<Arc<Value>>,
    bytes: usize,
}

#[derive(Default)]
pub struct ObjectStore {
    by_address: BTreeMap<String, BTreeMap<ObjectKey, StoreEntry>>,
    /// The last serial number for each path template. None is given out twice.
    serials: BTreeMap<String, u64>,
    count: usize,
    bytes: usize,
}

impl ObjectStore {
    /// Returns the objects at `address`, in a collection that started with `examples`.
    pub fn objects(&self, address: &str, examples: &[Arc<Value>]) -> KeyedObjects {
        let mut objects = KeyedObjects::new();
        for (position, example) in examples.iter().enumerate() {
            objects.insert(ObjectKey::Example(position), Arc::clone(example));
        }
        for (key, entry) in self.by_address.get(address).into_iter().flatten() {
            match &entry.object {
                Some(object) => objects.insert(*key, Arc::clone(object)),
                None => objects.remove(key),
            };
        }
        objects
    }

    pub fn next_serial(&mut self, template: &str) -> u64 {
        let serial = self.serials.entry(template.to_owned()).or_default();
        *serial += 1;
        *serial
    }

    /// Stores `object`, or with `None` the fact that an example is gone. Past a limit, nothing changes.
    pub fn put(
        &mut self,
        address: &str,
        key: ObjectKey,
        object: Option<Arc<Value>>,
    ) -> Result<(), MockRefusal> {
        let object_bytes = match &object {
            Some(object) => object.to_string().len(),
            None => 0,
        };
        let entry = StoreEntry {
            object,
            bytes: address.len() + object_bytes,
        };

        let mut count = self.count + 1;
        let mut bytes = self.bytes + entry.bytes;
        if let Some(entries) = self.by_address.get(address)
            && let Some(replaced) = entries.get(&key)
        {
            count -= 1;
            bytes -= replaced.bytes;
        }
        if count > limits::STORED_OBJECTS || bytes > limits::STORED_BYTES {
            let detail = "The mock's state is full. Delete some objects, or restart the mock.";
            return Err(MockRefusal::new(INSUFFICIENT_STORAGE, detail));
        }

        self.count = count;
        self.bytes = bytes;
        let entries = self.by_address.entry(address.to_owned()).or_default();
        entries.insert(key, entry);
        Ok(())
    }

    /// Deletes an object, with the collections that are nested in it.
    pub fn delete(&mut self, address: &str, key: ObjectKey) -> Result<(), MockRefusal> {
        match key {
            ObjectKey::Example(_) => self.put(address, key, None)?,
            ObjectKey::Created(_) => self.forget(address, key),
        }

        let prefix = format!("{address}/{key}/");
        let mut nested_entries = Vec::new();
        for (nested, entries) in self.by_address.range(prefix.clone()..) {
            if !nested.starts_with(&prefix) {
                break;
            }
            nested_entries.extend(entries.keys().map(|key| (nested.clone(), *key)));
        }
        for (nested, key) in nested_entries {
            self.forget(&nested, key);
        }
        Ok(())
    }

    fn forget(&mut self, address: &str, key: ObjectKey) {
        let Some(entries) = self.by_address.get_mut(address) else {
            return;
        };
        if let Some(entry) = entries.remove(&key) {
            self.count -= 1;
            self.bytes -= entry.bytes;
        }
        if entries.is_empty() {
            self.by_address.remove(address);
        }
    }
}
