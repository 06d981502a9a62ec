//! The one form of a schema. It follows 2020-12, which can say all that the older drafts can.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde_json::Value;

pub use super::place::Place;
use super::{Decimal, Example, Marks, Meaning, Pattern, Types, Visibility};
use crate::load::Node;

pub type NameMap<'a, T> = IndexMap<&'a str, T, FxBuildHasher>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SchemaId(u32);

impl SchemaId {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reference {
    To(SchemaId),
    /// `{"rel": "self"}` or `cfRecurse` in a shared file: whichever resource is being documented.
    Resource,
    Dangling,
}

#[derive(Clone, Debug)]
pub struct Schema<'a> {
    pub place: Place<'a>,
    /// The schema that this one is written in.
    pub parent: Option<SchemaId>,
    pub reference: Option<Reference>,
    /// `Types::NONE` is the schema `false`.
    pub types: Types,
    /// OpenAPI's `nullable`: null is valid whatever the other keywords say.
    pub nullable: bool,
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
    pub format: Option<&'a str>,
    /// The author's examples, in order.
    pub examples: Vec<Example<'a>>,
    pub meanings: Vec<Meaning<'a>>,
    pub default: Option<&'a Node>,
    pub marks: Marks<'a>,
    // Boxed by kind, because most schemas have none of a kind.
    pub scalar: Option<Box<ScalarRules<'a>>>,
    pub object: Option<Box<ObjectRules<'a>>>,
    pub array: Option<Box<ArrayRules>>,
    pub logic: Option<Box<Logic<'a>>>,
    pub discriminator: Option<Box<Discriminator<'a>>>,
}

/// OpenAPI's way to say which property tells the choices apart.
#[derive(Clone, Debug, PartialEq)]
pub struct Discriminator<'a> {
    pub property: &'a str,
    /// The schema that each value selects.
    pub mapping: Vec<(&'a str, SchemaId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Bound {
    pub value: Decimal,
    pub exclusive: bool,
}

/// Bounds on a count of characters, items or properties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub struct Extent {
    pub min: usize,
    pub max: Option<usize>,
}

impl Extent {
    pub fn contains(self, count: usize) -> bool {
        count >= self.min && self.max.is_none_or(|max| count <= max)
    }

    pub fn contains_more_than(self, count: usize) -> bool {
        self.max.is_none_or(|max| max > count)
    }

    pub fn intersect(self, other: Self) -> Self {
        Self {
            min: self.min.max(other.min),
            max: self.max.into_iter().chain(other.max).min(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ScalarRules<'a> {
    pub constant: Option<Value>,
    pub choices: Option<Vec<Value>>,
    pub minimum: Option<Bound>,
    pub maximum: Option<Bound>,
    pub multiple_of: Option<Decimal>,
    pub length: Extent,
    pub pattern: Option<Arc<Pattern>>,
    pub content_type: Option<&'a str>,
    pub content_encoding: Option<&'a str>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ObjectRules<'a> {
    pub properties: NameMap<'a, SchemaId>,
    /// How many of `properties`, at the end, were listed under `additionalProperties` instead.
    pub listed_as_additional: usize,
    /// The author wrote `properties` after a `$ref` or `allOf`, whose fields therefore come first.
    pub follows_merged: bool,
    /// Each name with the node that requires it.
    pub required: NameMap<'a, &'a Node>,
    pub patterns: Vec<(Arc<Pattern>, SchemaId)>,
    pub additional: Option<SchemaId>,
    pub unevaluated: Option<SchemaId>,
    pub names: Option<SchemaId>,
    pub size: Extent,
    pub dependent_required: Vec<(&'a str, Vec<&'a str>)>,
}

impl ObjectRules<'_> {
    /// Whether properties that are each valid can still make an invalid object.
    pub fn is_entangled(&self) -> bool {
        self.unevaluated.is_some()
            || self.names.is_some()
            || self.size != Extent::default()
            || !self.dependent_required.is_empty()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ArrayRules {
    pub tuple: Vec<SchemaId>,
    /// The items after the tuple.
    pub items: Option<SchemaId>,
    pub unevaluated: Option<SchemaId>,
    pub contains: Option<SchemaId>,
    pub min_contains: Option<usize>,
    pub max_contains: Option<usize>,
    pub size: Extent,
    pub unique: bool,
}

impl ArrayRules {
    /// The schema that the tuple or `items` gives the item at `position`.
    pub fn item_schema(&self, position: usize) -> Option<SchemaId> {
        match self.tuple.get(position) {
            Some(id) => Some(*id),
            None => self.items,
        }
    }

    pub fn contained(&self) -> Extent {
        Extent {
            min: self.min_contains.unwrap_or(1),
            max: self.max_contains,
        }
    }
}

/// Schemas that apply to the same value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Logic<'a> {
    pub all_of: Vec<SchemaId>,
    pub one_of: Vec<SchemaId>,
    pub any_of: Vec<SchemaId>,
    pub not: Vec<SchemaId>,
    pub condition: Option<SchemaId>,
    pub then: Option<SchemaId>,
    pub otherwise: Option<SchemaId>,
    pub dependent_schemas: Vec<(&'a str, SchemaId)>,
}

impl Logic<'_> {
    /// The schemas that describe some values only.
    pub fn branches(&self) -> impl Iterator<Item = SchemaId> {
        self.one_of
            .iter()
            .chain(&self.any_of)
            .copied()
            .chain(self.consequences())
    }

    /// The schemas that apply once a condition is met, or is not.
    pub fn consequences(&self) -> impl Iterator<Item = SchemaId> {
        let conditional = [self.then, self.otherwise]
            .into_iter()
            .flatten()
            .filter(|_| self.condition.is_some());
        conditional.chain(self.dependent_schemas.iter().map(|(_, id)| *id))
    }

    /// Whether there is more than `allOf`.
    pub fn has_branches(&self) -> bool {
        !self.not.is_empty() || self.condition.is_some() || self.branches().next().is_some()
    }
}

impl<'a> Schema<'a> {
    pub fn blank(place: Place<'a>) -> Self {
        Self {
            place,
            parent: None,
            reference: None,
            types: Types::ANY,
            nullable: false,
            title: None,
            description: None,
            format: None,
            examples: Vec::new(),
            meanings: Vec::new(),
            default: None,
            marks: Marks::default(),
            scalar: None,
            object: None,
            array: None,
            logic: None,
            discriminator: None,
        }
    }

    /// What stands in the place of a private schema: it allows anything, and tells nothing.
    pub fn withheld(&self) -> Self {
        let marks = Marks {
            visibility: Visibility::Private,
            ..Marks::default()
        };
        Self {
            parent: self.parent,
            marks,
            ..Self::blank(self.place.emptied())
        }
    }

    /// Whether this stands in the place of a private schema.
    pub fn is_withheld(&self) -> bool {
        self.marks.visibility == Visibility::Private
    }

    /// Whether two versions of one schema have lost the same parts.
    pub fn says_the_same(&self, other: &Self) -> bool {
        (
            self.reference,
            &self.examples,
            self.default,
            self.place.node,
        ) == (
            other.reference,
            &other.examples,
            other.default,
            other.place.node,
        ) && (&self.scalar, &self.object, &self.array)
            == (&other.scalar, &other.object, &other.array)
            && (&self.logic, &self.discriminator, &self.meanings)
                == (&other.logic, &other.discriminator, &other.meanings)
    }

    pub fn all_of(&self) -> &[SchemaId] {
        self.logic.as_ref().map_or(&[], |logic| &logic.all_of)
    }

    pub fn target(&self) -> Option<SchemaId> {
        match self.reference {
            Some(Reference::To(target)) => Some(target),
            _ => None,
        }
    }

    pub fn has_branches(&self) -> bool {
        self.logic
            .as_ref()
            .is_some_and(|logic| logic.has_branches())
    }

    /// Whether the schema itself, apart from what it merges, says what is inside a value.
    pub fn has_structure(&self) -> bool {
        self.object.is_some() || self.array.is_some() || self.has_branches()
    }

    /// Whether the schema itself, apart from what it merges, can refuse a value.
    pub fn asserts(&self) -> bool {
        self.types != Types::ANY || self.scalar.is_some() || self.has_structure()
    }

    /// The author's first example, else the default.
    pub fn authored_value(&self) -> Option<&'a Node> {
        self.examples
            .first()
            .map(|example| example.value)
            .or(self.default)
    }

    /// The schemas that apply to the same value as this one.
    pub fn in_place(&self) -> impl Iterator<Item = SchemaId> {
        let tests = self
            .logic
            .iter()
            .flat_map(|logic| logic.not.iter().copied().chain(logic.condition));
        let branches = self.logic.iter().flat_map(|logic| logic.branches());
        self.target()
            .into_iter()
            .chain(self.all_of().iter().copied())
            .chain(branches)
            .chain(tests)
    }

    /// The schemas of the values inside a value.
    pub fn inside(&self) -> impl Iterator<Item = SchemaId> {
        let properties = self.object.iter().flat_map(|rules| {
            let others = [rules.additional, rules.unevaluated, rules.names]
                .into_iter()
                .flatten();
            rules
                .properties
                .values()
                .copied()
                .chain(rules.patterns.iter().map(|(_, id)| *id))
                .chain(others)
        });
        let items = self.array.iter().flat_map(|rules| {
            rules.tuple.iter().copied().chain(
                [rules.items, rules.unevaluated, rules.contains]
                    .into_iter()
                    .flatten(),
            )
        });
        properties.chain(items)
    }
}
