//! The validation keywords of a schema, grouped by the kind of value that they apply to.

use std::cmp::Ordering;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde_json::Value;

use crate::load::Node;
use crate::schema::{Decimal, EnumValues, Pattern, SchemaId};

/// A map from the names of properties, in the author's order.
pub type NameMap<'a, T> = IndexMap<&'a str, T, FxBuildHasher>;

/// A minimum or maximum of a number.
///
/// The methods take the side on which the valid numbers lie: `Ordering::Greater` for a minimum,
/// and `Ordering::Less` for a maximum.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Bound {
    pub value: Decimal,
    pub exclusive: bool,
}

impl Bound {
    /// Whether `number` satisfies this bound.
    pub fn admits(self, number: Decimal, valid_side: Ordering) -> bool {
        number.cmp(&self.value) == valid_side || (number == self.value && !self.exclusive)
    }

    /// Returns whichever of the two bounds admits fewer numbers.
    pub(in crate::schema) fn stricter(self, other: Self, valid_side: Ordering) -> Self {
        let is_further_in = self.value.cmp(&other.value) == valid_side;
        if is_further_in || (self.value == other.value && self.exclusive) {
            self
        } else {
            other
        }
    }
}

/// Inclusive bounds on a count of characters, items or properties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub struct CountRange {
    pub min: usize,
    pub max: Option<usize>,
}

impl CountRange {
    pub fn contains(self, count: usize) -> bool {
        count >= self.min && self.max.is_none_or(|max| count <= max)
    }

    /// Whether the maximum is above `count`.
    pub fn allows_more_than(self, count: usize) -> bool {
        self.max.is_none_or(|max| max > count)
    }

    pub fn intersect(self, other: Self) -> Self {
        let min = self.min.max(other.min);
        let max = match (self.max, other.max) {
            (Some(own), Some(other)) => Some(own.min(other)),
            (own, other) => own.or(other),
        };
        Self { min, max }
    }
}

/// The keywords for numbers and strings, and those that list values of any type.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ScalarRules<'a> {
    /// `const`.
    pub constant: Option<Value>,
    /// `enum`.
    pub enum_values: Option<EnumValues>,
    /// The stricter of `minimum` and `exclusiveMinimum`.
    pub minimum: Option<Bound>,
    /// The stricter of `maximum` and `exclusiveMaximum`.
    pub maximum: Option<Bound>,
    pub multiple_of: Option<Decimal>,
    /// `minLength` and `maxLength`.
    pub length: CountRange,
    pub pattern: Option<Arc<Pattern>>,
    /// `contentMediaType`.
    pub content_type: Option<&'a str>,
    pub content_encoding: Option<&'a str>,
}

/// The keywords for objects.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ObjectRules<'a> {
    pub properties: NameMap<'a, SchemaId>,
    /// How many of `properties`, at the end, were listed under `additionalProperties` instead.
    pub listed_as_additional: usize,
    /// The author wrote `properties` after a `$ref` or `allOf`, whose fields therefore come first.
    pub follows_merged: bool,
    /// Each required name, with the node that requires it.
    pub required: NameMap<'a, &'a Node>,
    /// `patternProperties`.
    pub patterns: Vec<(Arc<Pattern>, SchemaId)>,
    /// `additionalProperties`.
    pub additional: Option<SchemaId>,
    /// `unevaluatedProperties`.
    pub unevaluated: Option<SchemaId>,
    /// `propertyNames`.
    pub property_names: Option<SchemaId>,
    /// `minProperties` and `maxProperties`.
    pub size: CountRange,
    /// Each name, with the names that are required when it is present.
    pub dependent_required: Vec<(&'a str, Vec<&'a str>)>,
}

impl ObjectRules<'_> {
    /// Whether properties that are each valid can still make an invalid object.
    pub fn has_cross_property_rules(&self) -> bool {
        self.unevaluated.is_some()
            || self.property_names.is_some()
            || self.size != CountRange::default()
            || !self.dependent_required.is_empty()
    }

    /// Whether there are any `properties` or `patternProperties`.
    pub(in crate::schema) fn describes_properties(&self) -> bool {
        !self.properties.is_empty() || !self.patterns.is_empty()
    }

    /// Returns the schemas of the `patternProperties` that match `name`.
    pub(in crate::schema) fn pattern_schemas(&self, name: &str) -> impl Iterator<Item = SchemaId> {
        self.patterns
            .iter()
            .filter(move |(pattern, _)| pattern.matches(name) == Some(true))
            .map(|(_, id)| *id)
    }

    pub fn subschemas(&self) -> impl Iterator<Item = SchemaId> {
        let declared = self.properties.values().copied();
        let of_patterns = self.patterns.iter().map(|(_, id)| *id);
        let others = [self.additional, self.unevaluated, self.property_names];
        declared
            .chain(of_patterns)
            .chain(others.into_iter().flatten())
    }
}

/// The keywords for arrays.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ArrayRules {
    /// `prefixItems`, or the older drafts' list under `items`.
    pub tuple: Vec<SchemaId>,
    /// The schema of the items after the tuple.
    pub items: Option<SchemaId>,
    /// `unevaluatedItems`.
    pub unevaluated: Option<SchemaId>,
    pub contains: Option<SchemaId>,
    pub min_contains: Option<usize>,
    pub max_contains: Option<usize>,
    /// `minItems` and `maxItems`.
    pub size: CountRange,
    /// `uniqueItems`.
    pub unique: bool,
}

impl ArrayRules {
    /// Returns the schema that the tuple or `items` gives the item at `position`.
    pub fn item_schema(&self, position: usize) -> Option<SchemaId> {
        match self.tuple.get(position) {
            Some(id) => Some(*id),
            None => self.items,
        }
    }

    /// Returns how many items must match `contains`.
    pub fn contains_count(&self) -> CountRange {
        CountRange {
            min: self.min_contains.unwrap_or(1),
            max: self.max_contains,
        }
    }

    pub fn subschemas(&self) -> impl Iterator<Item = SchemaId> {
        let tuple = self.tuple.iter().copied();
        let others = [self.items, self.unevaluated, self.contains];
        tuple.chain(others.into_iter().flatten())
    }
}

/// The keywords that apply more schemas to the same value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Logic<'a> {
    pub all_of: Vec<SchemaId>,
    pub one_of: Vec<SchemaId>,
    pub any_of: Vec<SchemaId>,
    /// `not`, and each entry of draft-03's `disallow`.
    pub not: Vec<SchemaId>,
    /// `if`.
    pub condition: Option<SchemaId>,
    pub then: Option<SchemaId>,
    /// `else`.
    pub otherwise: Option<SchemaId>,
    /// Each name, with the schema that applies when it is present.
    pub dependent_schemas: Vec<(&'a str, SchemaId)>,
}

impl Logic<'_> {
    /// Returns the schemas that apply to some values only: the choices and the conditional ones.
    pub fn branches(&self) -> impl Iterator<Item = SchemaId> {
        let choices = self.one_of.iter().chain(&self.any_of).copied();
        choices.chain(self.conditional_schemas())
    }

    /// Returns the schemas of `then`, `else` and `dependentSchemas`.
    pub fn conditional_schemas(&self) -> impl Iterator<Item = SchemaId> {
        let then_and_else = match self.condition {
            Some(_) => [self.then, self.otherwise],
            None => [None, None],
        };
        let dependent = self.dependent_schemas.iter().map(|(_, id)| *id);
        then_and_else.into_iter().flatten().chain(dependent)
    }

    /// Returns the schemas of `not` and `if`, which test a value without describing it.
    pub fn tests(&self) -> impl Iterator<Item = SchemaId> {
        self.not.iter().copied().chain(self.condition)
    }

    /// Whether there is more than `allOf`.
    pub fn has_branches(&self) -> bool {
        !self.not.is_empty() || self.condition.is_some() || self.branches().next().is_some()
    }
}

/// OpenAPI's way to say which property tells the choices apart.
#[derive(Clone, Debug, PartialEq)]
pub struct Discriminator<'a> {
    pub property: &'a str,
    /// Each value of the property, with the schema that it selects.
    pub mapping: Vec<(&'a str, SchemaId)>,
}
