//! The types, values and bounds that all the parts of a merge allow together.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::schema::{
    Bound, CountRange, Merged, ObjectRules, Reference, ScalarRules, SchemaId, Types, json_equal,
    json_hash,
};

impl<'a> Merged<'a> {
    /// Whether OpenAPI's `nullable` lets the value be null.
    pub fn is_nullable(&self) -> bool {
        let Some(first) = self.parts.first() else {
            return false;
        };
        self.graph
            .aliases(first.id)
            .any(|id| self.graph.get(id).nullable)
    }

    fn with_null_if_nullable(&self, types: Types) -> Types {
        if self.is_nullable() {
            types | Types::NULL
        } else {
            types
        }
    }

    /// Returns the types that every part allows.
    pub fn types(&self) -> Types {
        let mut types = Types::ANY;
        for schema in self.schemas() {
            types = types & schema.types;
        }
        self.with_null_if_nullable(types)
    }

    /// Returns the types that the author evidently means, which may be fewer than those allowed.
    /// `{"minLength": 1}` allows any type, but means a string.
    pub fn likely_types(&self) -> Types {
        let allowed = self.types();
        let implied = match self.allowed_values() {
            Some(values) => types_of_values(&values, allowed),
            None if allowed == Types::ANY => self.type_implied_by_keywords(),
            None => return allowed,
        };

        let likely = implied & allowed;
        if likely == Types::NONE {
            return allowed;
        }
        self.with_null_if_nullable(likely)
    }

    /// Returns the type that the keywords are for, or `Types::ANY` if they suggest none.
    fn type_implied_by_keywords(&self) -> Types {
        if self.objects().next().is_some() && !self.has_stray_object_rules() {
            Types::OBJECT
        } else if self.arrays().next().is_some() {
            Types::ARRAY
        } else if self.scalars().any(constrains_numbers) {
            Types::NUMBER
        } else if self.scalars().next().is_some() || self.format().is_some() {
            Types::STRING
        } else {
            Types::ANY
        }
    }

    /// Whether this is a list, so that any keywords for objects beside its `items` say nothing.
    pub fn has_stray_object_rules(&self) -> bool {
        let items = self.items();
        if items.is_empty() {
            return false;
        }
        let types = self.types();
        if !types.has(Types::ARRAY) {
            return false;
        }
        if !self.objects().any(ObjectRules::describes_properties) {
            return true;
        }
        !types.has(Types::OBJECT) && self.graph.merge(&items).has_structure()
    }

    /// Returns the values that every `const` and `enum` allows, or `None` if there is neither.
    pub fn allowed_values(&self) -> Option<Vec<&'a Value>> {
        let mut lists = self.scalars().flat_map(value_lists);
        let first = lists.next()?;

        let mut values: Vec<_> = first.iter().collect();
        for list in lists {
            keep_only_listed(&mut values, list);
        }
        Some(values)
    }

    /// Returns the strictest minimum of a number.
    pub fn minimum(&self) -> Option<Bound> {
        self.scalars()
            .filter_map(|rules| rules.minimum)
            .reduce(|a, b| a.stricter(b, Ordering::Greater))
    }

    /// Returns the strictest maximum of a number.
    pub fn maximum(&self) -> Option<Bound> {
        self.scalars()
            .filter_map(|rules| rules.maximum)
            .reduce(|a, b| a.stricter(b, Ordering::Less))
    }

    /// Returns the bounds on the length of a string.
    pub fn length(&self) -> CountRange {
        intersection(self.scalars().map(|rules| rules.length))
    }

    pub fn item_count(&self) -> CountRange {
        intersection(self.arrays().map(|rules| rules.size))
    }

    pub fn property_count(&self) -> CountRange {
        intersection(self.objects().map(|rules| rules.size))
    }

    /// Whether a part is plainly `false`, or has `not: {}`.
    pub fn is_never(&self) -> bool {
        if self.any(|schema| schema.types == Types::NONE) {
            return true;
        }
        self.logics()
            .flat_map(|logic| &logic.not)
            .any(|&forbidden| self.accepts_everything(forbidden))
    }

    /// Whether the schema `id` is known to refuse no value.
    fn accepts_everything(&self, id: SchemaId) -> bool {
        let merged = self.graph.merge(&[id]);
        !merged
            .any(|schema| schema.has_assertions() || schema.reference == Some(Reference::Dangling))
    }

    /// Whether `value` is evidently meant as this choice of a `oneOf` or `anyOf`: it has the right
    /// type, and contradicts no constant property that tells this choice from the others.
    pub fn is_meant_for(&self, value: &Value) -> bool {
        if !self.likely_types().has(Types::of(value)) {
            return false;
        }
        let Some(members) = value.as_object() else {
            return true;
        };

        for (name, member) in members {
            let property = self.graph.merge(&self.property_schemas(name));
            if let Some([constant]) = property.allowed_values().as_deref()
                && !json_equal(constant, member)
            {
                return false;
            }
        }
        true
    }
}

/// Returns the types of the values of an `enum`. Whole numbers count as `number` where the author
/// declared that type.
fn types_of_values(values: &[&Value], allowed: Types) -> Types {
    let mut types = Types::NONE;
    for value in values {
        types = types | Types::of(value);
    }

    let declares_number = allowed != Types::ANY && allowed.has(Types::FRACTION);
    if declares_number && types.has(Types::INTEGER) {
        types | Types::NUMBER
    } else {
        types
    }
}

fn constrains_numbers(rules: &ScalarRules) -> bool {
    rules.minimum.is_some() || rules.maximum.is_some() || rules.multiple_of.is_some()
}

/// Returns the `const` as a list of one value, and then the `enum`.
fn value_lists<'a>(rules: &'a ScalarRules<'a>) -> impl Iterator<Item = &'a [Value]> {
    let constant = rules.constant.as_ref().map(std::slice::from_ref);
    [constant, rules.enum_values.as_deref()]
        .into_iter()
        .flatten()
}

/// Removes from `values` those that are not in `list`.
fn keep_only_listed(values: &mut Vec<&Value>, list: &[Value]) {
    let mut by_hash: FxHashMap<u64, Vec<&Value>> = FxHashMap::default();
    for listed in list {
        by_hash.entry(json_hash(listed)).or_default().push(listed);
    }
    values.retain(|value| match by_hash.get(&json_hash(value)) {
        Some(same_hash) => same_hash.iter().any(|listed| json_equal(value, listed)),
        None => false,
    });
}

fn intersection(ranges: impl Iterator<Item = CountRange>) -> CountRange {
    ranges.reduce(CountRange::intersect).unwrap_or_default()
}
