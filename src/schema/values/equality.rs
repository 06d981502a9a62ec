//! JSON Schema's equality of values, and a hash that agrees with it.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde_json::Value;

use super::Decimal;

// Each kind of value is hashed with its own tag, or `0`, `[]` and `{}` would all give zero.
const NUMBER_TAG: i32 = 1;
const ARRAY_TAG: i32 = 2;
const OBJECT_TAG: u64 = 3;
const OTHER_TAG: i32 = 4;

/// Whether two values are equal to JSON Schema: `1` is `1.0`, and key order does not matter.
pub fn json_equal(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => Decimal::of(a) == Decimal::of(b),
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| json_equal(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len()
                && a.iter()
                    .all(|(key, a)| b.get(key).is_some_and(|b| json_equal(a, b)))
        }
        _ => a == b,
    }
}

/// Returns a hash that is the same for values that are [`json_equal`].
pub fn json_hash(value: &Value) -> u64 {
    match value {
        Value::Number(number) => FxBuildHasher.hash_one((NUMBER_TAG, Decimal::of(number))),
        Value::Array(items) => {
            let hashes: Vec<_> = items.iter().map(json_hash).collect();
            FxBuildHasher.hash_one((ARRAY_TAG, hashes))
        }
        Value::Object(members) => {
            // A sum does not depend on the order of the keys.
            let mut sum = OBJECT_TAG;
            for (key, member) in members {
                sum = sum.wrapping_add(FxBuildHasher.hash_one((key, json_hash(member))));
            }
            sum
        }
        other => FxBuildHasher.hash_one((OTHER_TAG, other.as_str(), other.as_bool())),
    }
}

/// Whether any two of `items` are [`json_equal`]. Only items with the same hash are compared.
pub fn has_repeats(items: &[Value]) -> bool {
    let mut hashed: Vec<_> = items.iter().map(|item| (json_hash(item), item)).collect();
    hashed.sort_by_key(|(hash, _)| *hash);

    for same_hash in hashed.chunk_by(|(a, _), (b, _)| a == b) {
        for (position, (_, item)) in same_hash.iter().enumerate() {
            let earlier = &same_hash[..position];
            if earlier.iter().any(|(_, other)| json_equal(other, item)) {
                return true;
            }
        }
    }
    false
}
