//! Sums up the private choices of each `oneOf` and `anyOf`, so that a question about one value
//! need not go through thousands of choices.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::{Privacy, SchemaPurpose};
use crate::schema::{Logic, SchemaId, json_equal, json_hash};

/// A set of JSON values, compared as JSON Schema compares them.
#[derive(Clone, Default)]
pub struct ValueSet(FxHashMap<u64, Vec<Value>>);

impl ValueSet {
    pub fn insert(&mut self, value: &Value) {
        let same_hash = self.0.entry(json_hash(value)).or_default();
        if !same_hash.iter().any(|known| json_equal(known, value)) {
            same_hash.push(value.clone());
        }
    }

    pub fn contains(&self, value: &Value) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let mut same_hash = self.0.get(&json_hash(value)).into_iter().flatten();
        same_hash.any(|known| json_equal(known, value))
    }
}

impl<'v> FromIterator<&'v Value> for ValueSet {
    fn from_iter<I: IntoIterator<Item = &'v Value>>(values: I) -> Self {
        let mut set = Self::default();
        for value in values {
            set.insert(value);
        }
        set
    }
}

/// The private choices of one schema.
#[derive(Default)]
pub struct PrivateChoices {
    /// The values that the private choices list in `const` or `enum`.
    listed: ValueSet,
    /// The private choices that have no such list.
    without_a_list: Vec<SchemaId>,
    /// The values that both a private and a public choice list, and that are therefore public.
    pub shared_values: ValueSet,
}

impl PrivateChoices {
    /// Returns the summary of each schema that has a private choice.
    pub(super) fn find_all(privacy: &Privacy) -> FxHashMap<SchemaId, Self> {
        let mut all = FxHashMap::default();
        for id in privacy.schemas.ids() {
            if let Some(logic) = &privacy.schemas[id].logic
                && choices_of(logic).any(|choice| privacy.is_private(choice))
            {
                all.insert(id, Self::new(id, logic, privacy));
            }
        }
        all
    }

    fn new(holder: SchemaId, logic: &Logic, privacy: &Privacy) -> Self {
        let mut summary = Self::default();
        let (private, public): (Vec<_>, Vec<_>) =
            choices_of(logic).partition(|choice| privacy.is_private(*choice));

        for &choice in &private {
            let merged = privacy.graph().merge(&[choice]);
            match merged.allowed_values() {
                Some(values) if !merged.is_nullable() => {
                    for value in values {
                        summary.listed.insert(value);
                    }
                }
                _ => summary.without_a_list.push(choice),
            }
        }

        if privacy.role(holder) == SchemaPurpose::Declaration {
            let of_private = innermost_values(private, privacy, |_| true);
            let of_private: ValueSet = of_private.into_iter().collect();
            let of_public = innermost_values(public, privacy, |id| !privacy.is_private(id));
            summary.shared_values = of_public
                .into_iter()
                .filter(|value| of_private.contains(value))
                .collect();
        }
        summary
    }

    /// Returns false only if `value` satisfies none of the private choices.
    pub fn may_accept(&self, value: &Value, privacy: &Privacy) -> bool {
        let mut others = self.without_a_list.iter();
        self.listed.contains(value) || others.any(|choice| privacy.accepts(*choice, value))
    }
}

/// Returns the choices of the `oneOf` and of the `anyOf`.
pub fn choices_of(logic: &Logic) -> impl Iterator<Item = SchemaId> {
    logic.one_of.iter().chain(&logic.any_of).copied()
}

/// Returns the values that the choices in `pending` list. The list of a choice that has choices of
/// its own is only their sum, so those of them that `is_wanted` are asked instead.
fn innermost_values<'p>(
    mut pending: Vec<SchemaId>,
    privacy: &Privacy<'p, '_>,
    is_wanted: impl Fn(SchemaId) -> bool,
) -> Vec<&'p Value> {
    let mut values = Vec::new();
    let mut visited = FxHashSet::default();
    while let Some(choice) = pending.pop() {
        if !is_wanted(choice) || !visited.insert(choice) {
            continue;
        }
        let merged = privacy.graph().merge(&[choice]);
        let inner: Vec<_> = merged.logics().flat_map(choices_of).collect();
        if inner.is_empty() {
            values.extend(merged.allowed_values().into_iter().flatten());
        }
        pending.extend(inner);
    }
    values
}
