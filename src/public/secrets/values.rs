//! Decides which values are private: those that only a private choice gives a meaning to.
//!
//! A *list* here is the `const` or the `enum` of an applicable schema. A value in the list of a
//! private part is private, unless a public branch lists it too:
//!
//! ```text
//! "enum": ["a", "b", "c"],                     always applies, so it makes nothing public
//! "anyOf": [
//!   { "enum": ["a", "b"] },                    a public branch, which makes "b" public
//!   { "enum": ["b", "c"], "private": true }    so only "c" is private for this value
//! ]
//! ```
//!
//! The discriminator values that select a private schema are private too.

use serde_json::Value;

use super::Secrets;
use super::applicable::{Applicability, ApplicableSchema, EffectiveVisibility};
use crate::public::privacy::{SchemaPurpose, ValueSet};
use crate::schema::{Discriminator, Schema, json_equal};

/// The values that one value must not be seen to take, both in order and for look-up.
#[derive(Clone)]
pub struct PrivateValues {
    list: Vec<Value>,
    set: ValueSet,
}

/// The `const` or the `enum` of one applicable schema.
#[derive(Clone, Copy)]
struct ValueList<'p> {
    source: ApplicableSchema,
    values: &'p [Value],
}

impl ValueList<'_> {
    fn contains(self, value: &Value) -> bool {
        self.values.iter().any(|listed| json_equal(listed, value))
    }

    /// Whether this list has all the values of `other`, and more.
    fn is_wider_than(self, other: Self) -> bool {
        self.values.len() > other.values.len()
            && other.values.iter().all(|value| self.contains(value))
    }

    fn always_applies(self) -> bool {
        self.source.applicability == Applicability::Always
    }

    fn is_in_private_parent(self) -> bool {
        self.source.visibility == EffectiveVisibility::InPrivateParent
    }

    /// Whether this public list makes public the values that it shares with a `private` list.
    fn overrules(self, private: Self) -> bool {
        // A wider list is the sum of the choices, and not a public use of these values.
        if self.is_wider_than(private) {
            return false;
        }
        // A private object that lists several values for a property may only repeat the list that
        // always applies. Otherwise it takes a branch to make a value public.
        let may_be_a_repeat = private.is_in_private_parent() && private.values.len() > 1;
        may_be_a_repeat || !self.always_applies()
    }
}

impl<'p, 'a> Secrets<'p, 'a> {
    /// Returns the values that this value must not be seen to take.
    pub fn private_values(&self) -> &[Value] {
        &self.cached_private_values().list
    }

    pub fn is_private_value(&self, value: &Value) -> bool {
        self.cached_private_values().set.contains(value)
    }

    /// Returns false only if `value` satisfies no private choice of an applicable schema.
    pub fn may_be_of_a_private_choice(&self, value: &Value) -> bool {
        let mut summaries = self.index().private_choices.iter();
        summaries.any(|(_, choices)| choices.may_accept(value, self.privacy))
    }

    /// Whether a public schema has `value` in its `const` or `enum`.
    pub fn lists_publicly(&self, value: &Value) -> bool {
        self.public_value_lists().any(|list| list.contains(value))
    }

    fn cached_private_values(&self) -> &PrivateValues {
        self.private_values.get_or_init(|| {
            let list = self.find_private_values();
            let set = list.iter().collect();
            PrivateValues { list, set }
        })
    }

    fn find_private_values(&self) -> Vec<Value> {
        let strings = &self.applicable.extra_private_strings;
        let mut found: Vec<_> = strings.iter().map(|text| Value::from(*text)).collect();

        let public_lists: Vec<_> = self.public_value_lists().collect();
        // If no public branch narrows the public lists, public choices can take any of their
        // values. A private choice that narrows them then gives nothing away.
        let do_public_choices_share_their_values =
            !public_lists.is_empty() && public_lists.iter().all(|list| list.always_applies());

        for private in self.value_lists().filter(|list| !list.source.is_public()) {
            if private.is_in_private_parent() && do_public_choices_share_their_values {
                continue;
            }

            let overruling: Vec<_> = public_lists
                .iter()
                .filter(|public| public.overrules(private))
                .collect();
            for value in private.values {
                let tells_nothing = value.is_null() || value.is_boolean();
                let is_public = self.is_shared_value(value)
                    || overruling.iter().any(|public| public.contains(value));
                if !tells_nothing && !is_public {
                    found.push(value.clone());
                }
            }
        }
        found
    }

    /// Whether a public choice lists `value` beside a private one. The schema that holds both
    /// knows this, so the answer is the same inside each of its choices.
    fn is_shared_value(&self, value: &Value) -> bool {
        let mut summaries = self.index().private_choices.iter();
        summaries
            .any(|(holder, choices)| holder.is_public() && choices.shared_values.contains(value))
    }

    /// Returns the lists of the public schemas that declare the value, and do not only test it.
    fn public_value_lists(&self) -> impl Iterator<Item = ValueList<'p>> {
        self.value_lists().filter(|list| {
            list.source.is_public()
                && self.privacy.role(list.source.id) == SchemaPurpose::Declaration
        })
    }

    /// Returns the list of each applicable schema that has one.
    fn value_lists(&self) -> impl Iterator<Item = ValueList<'p>> {
        self.schemas().filter_map(|(source, schema)| {
            let values = listed_values(schema)?;
            Some(ValueList { source, values })
        })
    }

    /// Returns the values of `property` that select a private schema, if it is a discriminator.
    pub(super) fn private_discriminator_values(&self, property: &str) -> Vec<&'a str> {
        let mut values = Vec::new();
        for (_, schema) in self.schemas() {
            let Some(discriminator) = &schema.discriminator else {
                continue;
            };
            if discriminator.property != property {
                continue;
            }

            values.extend(self.values_of_private_choices(schema, discriminator));
            for &(value, selected) in &discriminator.mapping {
                if self.privacy.is_private(selected) {
                    values.push(value);
                }
            }
        }
        values
    }

    /// Returns the discriminator values for the private choices of `schema`: the name of the
    /// schema that each refers to, and the keys that `mapping` has for that schema.
    fn values_of_private_choices(
        &self,
        schema: &Schema,
        discriminator: &Discriminator<'a>,
    ) -> Vec<&'a str> {
        let Some(logic) = &schema.logic else {
            return Vec::new();
        };
        let schemas = self.privacy.schemas;
        let choices = logic.one_of.iter().chain(&logic.any_of);
        let targets = choices
            .filter(|choice| self.privacy.is_private(**choice))
            .filter_map(|choice| schemas[*choice].target());

        let mut values = Vec::new();
        for target in targets {
            values.push(schemas[target].place.name);
            for &(value, selected) in &discriminator.mapping {
                if selected == target {
                    values.push(value);
                }
            }
        }
        values
    }
}

/// Returns the `const` of `schema` as a list of one, or else its `enum`.
fn listed_values<'p>(schema: &'p Schema) -> Option<&'p [Value]> {
    let rules = schema.scalar.as_deref()?;
    match &rules.constant {
        Some(constant) => Some(std::slice::from_ref(constant)),
        None => rules.enum_values.as_deref(),
    }
}
