//! The one form of a schema. It follows 2020-12, which can say all that the older drafts can.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde_json::Value;

pub use super::place::Place;
use super::{Decimal, Pattern, Types};
use crate::load::Node;

pub type NameMap<'a, T> = IndexMap<&'a str, T, FxBuildHasher>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SchemaId(u32);

impl SchemaId {
    pub(super) fn new(index: usize) -> Self {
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

#[derive(Debug)]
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
    pub example: Option<&'a Node>,
    pub examples: &'a [Node],
    pub default: Option<&'a Node>,
    pub marks: Marks<'a>,
    // Boxed by kind, because most schemas have none of a kind.
    pub scalar: Option<Box<ScalarRules<'a>>>,
    pub object: Option<Box<ObjectRules<'a>>>,
    pub array: Option<Box<ArrayRules>>,
    pub logic: Option<Box<Logic<'a>>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Marks<'a> {
    pub deprecated: bool,
    pub lifecycle: Lifecycle<'a>,
    pub private: bool,
    pub omit_from_example: bool,
    pub read_only: bool,
    pub write_only: bool,
    /// Draft-03's `required: true`.
    pub required: bool,
}

/// The object that holds a schema's or link's rarely used texts on its life cycle, read when asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lifecycle<'a>(pub(super) Option<&'a Node>);

impl<'a> Lifecycle<'a> {
    pub fn message(self) -> Option<&'a str> {
        let node = self.0?;
        node.text("deprecationMessage")
            .or(node.text("deprecated"))
            .filter(|text| !matches!(*text, "" | "true" | "false"))
    }

    pub fn end_date(self) -> Option<&'a str> {
        self.0?.text("deactivate_on")
    }

    pub fn stability(self) -> Option<&'a str> {
        self.0?.text("stability")
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub value: Decimal,
    pub exclusive: bool,
}

/// Bounds on a count of characters, items or properties.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extent {
    pub min: usize,
    pub max: Option<usize>,
}

impl Extent {
    pub fn contains(self, count: usize) -> bool {
        count >= self.min && self.max.is_none_or(|max| count <= max)
    }

    pub fn intersect(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.into_iter().chain(other.max).min() }
    }
}

#[derive(Debug, Default)]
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

#[derive(Debug, Default)]
pub struct ObjectRules<'a> {
    pub properties: NameMap<'a, SchemaId>,
    /// How many of `properties`, at the end, were listed under `additionalProperties` instead.
    pub listed_as_additional: usize,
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

#[derive(Debug, Default)]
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
    pub fn contained(&self) -> Extent {
        Extent { min: self.min_contains.unwrap_or(1), max: self.max_contains }
    }
}

/// Schemas that apply to the same value.
#[derive(Debug, Default)]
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
        let conditional = [self.then, self.otherwise].into_iter().flatten().filter(|_| self.condition.is_some());
        let dependent = self.dependent_schemas.iter().map(|(_, id)| *id);
        self.one_of.iter().chain(&self.any_of).copied().chain(conditional).chain(dependent)
    }

    /// Whether there is more than `allOf`.
    pub fn has_branches(&self) -> bool {
        !self.not.is_empty() || self.condition.is_some() || self.branches().next().is_some()
    }
}

impl<'a> Schema<'a> {
    pub(super) fn blank(place: Place<'a>) -> Self {
        Self {
            place,
            parent: None,
            reference: None,
            types: Types::ANY,
            nullable: false,
            title: None,
            description: None,
            format: None,
            example: None,
            examples: &[],
            default: None,
            marks: Marks::default(),
            scalar: None,
            object: None,
            array: None,
            logic: None,
        }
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
        self.logic.as_ref().is_some_and(|logic| logic.has_branches())
    }

    /// Whether the schema itself, apart from what it merges, says what is inside a value.
    pub fn has_structure(&self) -> bool {
        self.object.is_some() || self.array.is_some() || self.has_branches()
    }

    /// Whether the schema itself, apart from what it merges, can refuse a value.
    pub fn asserts(&self) -> bool {
        self.types != Types::ANY || self.scalar.is_some() || self.has_structure()
    }

    /// The author's examples, in order.
    pub fn all_examples(&self) -> impl Iterator<Item = &'a Node> + use<'a> {
        self.example.into_iter().chain(self.examples)
    }

    /// The schemas that apply to the same value as this one.
    pub fn in_place(&self) -> impl Iterator<Item = SchemaId> {
        let tests = self.logic.iter().flat_map(|logic| logic.not.iter().copied().chain(logic.condition));
        let branches = self.logic.iter().flat_map(|logic| logic.branches());
        self.target().into_iter().chain(self.all_of().iter().copied()).chain(branches).chain(tests)
    }

    /// The schemas of the values inside a value.
    pub fn inside(&self) -> impl Iterator<Item = SchemaId> {
        let properties = self.object.iter().flat_map(|rules| {
            let others = [rules.additional, rules.unevaluated, rules.names].into_iter().flatten();
            rules.properties.values().copied().chain(rules.patterns.iter().map(|(_, id)| *id)).chain(others)
        });
        let items = self.array.iter().flat_map(|rules| {
            rules.tuple.iter().copied().chain([rules.items, rules.unevaluated, rules.contains].into_iter().flatten())
        });
        properties.chain(items)
    }
}

/// By convention, a name with two leading underscores is private.
pub fn is_private_name(name: &str) -> bool {
    name.starts_with("__")
}
