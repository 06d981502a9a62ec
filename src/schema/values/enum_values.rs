//! The values of an `enum`, which can be looked up in constant time however many they are.

use std::ops::Deref;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde_json::Value;
use smallvec::SmallVec;

use super::equality::{json_equal, json_hash};

/// A list of no more values than this is searched from its start, and gets no index.
const MAX_UNINDEXED_VALUES: usize = 32;

/// The positions of the values that have each [`json_hash`].
type PositionsByHash = FxHashMap<u64, SmallVec<[usize; 1]>>;

/// The values of an `enum`, in the author's order.
#[derive(Clone, Debug)]
pub struct EnumValues {
    values: Vec<Value>,
    /// The index is built by the first look-up that needs it.
    index: OnceLock<PositionsByHash>,
}

impl EnumValues {
    /// Whether one of the values is [`json_equal`] to `value`.
    pub fn allows(&self, value: &Value) -> bool {
        if self.values.len() <= MAX_UNINDEXED_VALUES {
            return self.values.iter().any(|own| json_equal(own, value));
        }

        let index = self.index.get_or_init(|| self.build_index());
        let Some(positions) = index.get(&json_hash(value)) else {
            return false;
        };
        positions
            .iter()
            .any(|position| json_equal(&self.values[*position], value))
    }

    fn build_index(&self) -> PositionsByHash {
        let mut index = PositionsByHash::default();
        for (position, value) in self.values.iter().enumerate() {
            index.entry(json_hash(value)).or_default().push(position);
        }
        index
    }
}

impl From<Vec<Value>> for EnumValues {
    fn from(values: Vec<Value>) -> Self {
        Self {
            values,
            index: OnceLock::new(),
        }
    }
}

impl Deref for EnumValues {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.values
    }
}

impl PartialEq for EnumValues {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl IntoIterator for EnumValues {
    type Item = Value;
    type IntoIter = std::vec::IntoIter<Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.into_iter()
    }
}

impl<'v> IntoIterator for &'v EnumValues {
    type Item = &'v Value;
    type IntoIter = std::slice::Iter<'v, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.iter()
    }
}
