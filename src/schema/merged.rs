//! Several schemas seen as one.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::keywords::stricter;
use super::{
    ArrayRules, Bound, Extent, Logic, Marks, NameMap, ObjectRules, Part, Reference, ScalarRules,
    Schema, SchemaGraph, SchemaId, SchemaIds, Types,
};

pub struct Merged<'a> {
    pub graph: SchemaGraph<'a>,
    /// Outer schemas first: their annotations win.
    pub parts: SmallVec<[Part<'a>; 3]>,
    /// A limit kept some parts out.
    pub truncated: bool,
}

#[derive(Clone, Default)]
pub struct Property {
    pub schemas: SchemaIds,
    /// The first schema that declares it.
    pub declared_in: Option<SchemaId>,
    pub listed_as_additional: bool,
}

/// Positions among the parts.
type Positions = SmallVec<[usize; 4]>;

impl<'a> Merged<'a> {
    pub fn schemas(&self) -> impl Iterator<Item = &'a Schema<'a>> + Clone {
        self.parts.iter().map(|part| part.schema)
    }

    /// The annotation that wins.
    pub fn first<T>(&self, pick: impl Fn(&'a Schema<'a>) -> Option<T>) -> Option<T> {
        if self.any(|schema| !schema.all_of().is_empty()) {
            self.by_precedence()
                .into_iter()
                .find_map(|at| pick(self.parts[at].schema))
        } else {
            self.schemas().find_map(pick)
        }
    }

    /// The positions of the parts, those whose annotations win first: a schema, its members from the last one back,
    /// and then what all of these refer to.
    pub fn by_precedence(&self) -> Positions {
        if !self.any(|schema| !schema.all_of().is_empty()) {
            return (0..self.parts.len()).collect();
        }
        let mut order = Positions::with_capacity(self.parts.len());
        let mut referred: Vec<_> = self
            .children(0, self.parts.len())
            .into_iter()
            .rev()
            .collect();
        while let Some(start) = referred.pop() {
            let (mut written, mut targets) = (vec![start], Vec::new());
            while let Some(at) = written.pop() {
                order.push(at);
                let part = &self.parts[at];
                for child in self.children(at + 1, part.end) {
                    let is_a_member = part.schema.all_of().contains(&self.parts[child].id);
                    if is_a_member {
                        written.push(child)
                    } else {
                        targets.push(child)
                    }
                }
            }
            targets.sort_unstable_by(|a, b| b.cmp(a));
            referred.append(&mut targets);
        }
        order
    }

    /// The outermost parts from `start` up to `end`.
    fn children(&self, start: usize, end: usize) -> Positions {
        let within = |at: usize| (at < end.min(self.parts.len())).then_some(at);
        std::iter::successors(within(start), |at| within(self.parts[*at].end)).collect()
    }

    /// The marks that speak of the value as a whole, winners first. A mixin's speak only of the mixin.
    pub fn marks(&self) -> SmallVec<[&'a Marks<'a>; 4]> {
        if !self.any(|schema| !schema.all_of().is_empty()) {
            let outermost = self.children(0, self.parts.len()).into_iter();
            return outermost
                .flat_map(|at| self.graph.aliases(self.parts[at].id))
                .map(|id| &self.graph.get(id).marks)
                .collect();
        }
        let outermost = self.children(0, self.parts.len()).into_iter();
        let whole: FxHashSet<_> = outermost
            .flat_map(|at| self.graph.aliases(self.parts[at].id))
            .collect();
        let is_written_in_it = |part: &Part| {
            part.schema.parent.is_some_and(|parent| {
                whole.contains(&parent) && self.graph.get(parent).all_of().contains(&part.id)
            })
        };
        let parts = self.by_precedence().into_iter().map(|at| &self.parts[at]);
        parts
            .filter(|part| whole.contains(&part.id) || is_written_in_it(part))
            .map(|part| &part.schema.marks)
            .collect()
    }

    pub fn is_deprecated(&self) -> bool {
        let verdict = |marks: &&Marks| {
            (marks.deprecated || marks.lifecycle.denies_deprecation()).then_some(marks.deprecated)
        };
        self.any(|schema| schema.marks.deprecated)
            && self.marks().iter().find_map(verdict) == Some(true)
    }

    /// Whether OpenAPI's `nullable` lets the value be null.
    pub fn is_nullable(&self) -> bool {
        self.parts.first().is_some_and(|part| {
            self.graph
                .aliases(part.id)
                .any(|id| self.graph.get(id).nullable)
        })
    }

    pub fn any(&self, test: impl Fn(&'a Schema<'a>) -> bool) -> bool {
        self.schemas().any(test)
    }

    pub fn scalars(&self) -> impl Iterator<Item = &'a ScalarRules<'a>> + Clone {
        self.schemas().filter_map(|schema| schema.scalar.as_deref())
    }

    pub fn objects(&self) -> impl Iterator<Item = &'a ObjectRules<'a>> + Clone {
        self.schemas().filter_map(|schema| schema.object.as_deref())
    }

    pub fn arrays(&self) -> impl Iterator<Item = &'a ArrayRules> + Clone {
        self.schemas().filter_map(|schema| schema.array.as_deref())
    }

    pub fn logics(&self) -> impl Iterator<Item = &'a Logic<'a>> + Clone {
        self.schemas().filter_map(|schema| schema.logic.as_deref())
    }

    /// The types that are allowed.
    pub fn types(&self) -> Types {
        let types = self
            .schemas()
            .fold(Types::ANY, |types, schema| types & schema.types);
        if self.is_nullable() {
            types | Types::NULL
        } else {
            types
        }
    }

    /// The types that the author evidently means, where the schema allows any.
    pub fn likely_types(&self) -> Types {
        let allowed = self.types();
        let of_values = self.allowed_values().map(|values| {
            values
                .into_iter()
                .fold(Types::NONE, |all, one| all | Types::of(one))
        });
        let likely = match of_values {
            Some(_) if allowed.has(Types::FRACTION) && allowed != Types::ANY => {
                of_values.map(|types| match types.has(Types::INTEGER) {
                    true => types | Types::NUMBER,
                    false => types,
                })
            }
            Some(_) => of_values,
            None if allowed != Types::ANY => None,
            None if self.objects().next().is_some() && !self.has_stray_object_rules() => {
                Some(Types::OBJECT)
            }
            None if self.arrays().next().is_some() => Some(Types::ARRAY),
            None if self.minimum().or(self.maximum()).is_some()
                || self.scalars().any(|rules| rules.multiple_of.is_some()) =>
            {
                Some(Types::NUMBER)
            }
            None if self.scalars().next().is_some() || self.format().is_some() => {
                Some(Types::STRING)
            }
            None => None,
        };
        let likely = likely
            .map(|likely| likely & allowed)
            .filter(|types| *types != Types::NONE);
        likely.map_or(allowed, |types| {
            if self.is_nullable() {
                types | Types::NULL
            } else {
                types
            }
        })
    }

    /// Whether this is a list with keywords for objects beside its `items`, where they say nothing.
    pub fn has_stray_object_rules(&self) -> bool {
        let items = self.items();
        let declares_nothing = self
            .objects()
            .all(|rules| rules.properties.is_empty() && rules.patterns.is_empty());
        let is_no_object =
            || !self.types().has(Types::OBJECT) && self.graph.merge(&items).has_structure();
        !items.is_empty() && self.types().has(Types::ARRAY) && (declares_nothing || is_no_object())
    }

    /// What `const` and `enum` leave.
    pub fn allowed_values(&self) -> Option<Vec<&'a serde_json::Value>> {
        let mut lists = self.scalars().flat_map(|rules| {
            rules
                .constant
                .as_ref()
                .map(std::slice::from_ref)
                .into_iter()
                .chain(rules.choices.as_deref())
        });
        let mut values: Vec<_> = lists.next()?.iter().collect();
        for list in lists {
            let mut by_hash: FxHashMap<u64, Vec<_>> = FxHashMap::default();
            list.iter().for_each(|other| {
                by_hash
                    .entry(super::number::hash(other))
                    .or_default()
                    .push(other)
            });
            values.retain(|value| {
                by_hash
                    .get(&super::number::hash(value))
                    .is_some_and(|alike| alike.iter().any(|other| super::equal(value, other)))
            });
        }
        Some(values)
    }

    pub fn format(&self) -> Option<&'a str> {
        self.first(|schema| schema.format)
    }

    pub fn minimum(&self) -> Option<Bound> {
        self.scalars()
            .filter_map(|rules| rules.minimum)
            .fold(None, |old, new| stricter(old, new, Ordering::Greater))
    }

    pub fn maximum(&self) -> Option<Bound> {
        self.scalars()
            .filter_map(|rules| rules.maximum)
            .fold(None, |old, new| stricter(old, new, Ordering::Less))
    }

    pub fn length(&self) -> Extent {
        self.scalars()
            .fold(Extent::default(), |all, rules| all.intersect(rules.length))
    }

    pub fn item_count(&self) -> Extent {
        self.arrays()
            .fold(Extent::default(), |all, rules| all.intersect(rules.size))
    }

    pub fn property_count(&self) -> Extent {
        self.objects()
            .fold(Extent::default(), |all, rules| all.intersect(rules.size))
    }

    /// Whether the schema is plainly `false`, or `not: {}`.
    pub fn is_never(&self) -> bool {
        let accepts_all = |id: &SchemaId| {
            !self
                .graph
                .merge(&[*id])
                .any(|schema| schema.asserts() || schema.reference == Some(Reference::Dangling))
        };
        self.any(|schema| schema.types == Types::NONE)
            || self.logics().any(|logic| logic.not.iter().any(accepts_all))
    }

    /// The reference that leads nowhere, if there is one.
    pub fn dangling(&self) -> Option<&'a str> {
        let broken = self
            .schemas()
            .find(|schema| schema.reference == Some(Reference::Dangling))?;
        ["$ref", "$recursiveRef", "$dynamicRef", "extends"]
            .iter()
            .find_map(|key| broken.place.node.text(key))
    }

    /// The one of `choices` that is already a part: it was asked for, or a subtype brought in the base that lists it.
    pub fn chosen(&self, choices: &[SchemaId]) -> Option<SchemaId> {
        let is_part = |id: SchemaId| self.parts.iter().any(|part| part.id == id);
        let is_structure = |id: &SchemaId| self.graph.get(*id).has_structure();
        choices
            .iter()
            .copied()
            .find(|id| is_part(*id) || self.graph.aliases(*id).filter(is_structure).any(is_part))
    }

    /// Whether `value` has the right type, and contradicts no constant that tells this choice from the others.
    pub fn is_meant_for(&self, value: &serde_json::Value) -> bool {
        let contradicts = |(name, member): (&String, &serde_json::Value)| {
            let allowed = self
                .graph
                .merge(&self.property_schemas(name))
                .allowed_values();
            matches!(allowed.as_deref(), Some([only]) if !super::equal(only, member))
        };
        self.likely_types().has(Types::of(value))
            && !value.as_object().into_iter().flatten().any(contradicts)
    }

    /// Whether all that it asks is that some names are present.
    pub fn only_requires(&self) -> bool {
        self.objects().any(|rules| !rules.required.is_empty())
            && self
                .objects()
                .all(|rules| rules.properties.is_empty() && rules.patterns.is_empty())
            && !self.any(|schema| {
                schema.scalar.is_some() || schema.array.is_some() || schema.has_branches()
            })
    }

    pub fn takes_any_string(&self) -> bool {
        self.types().has(Types::STRING)
            && !self.any(|schema| {
                schema.scalar.is_some() || schema.format.is_some() || schema.has_branches()
            })
    }

    pub fn has_structure(&self) -> bool {
        self.any(Schema::has_structure)
    }

    /// Whether it asks anything of a value, or shows one.
    pub fn has_content(&self) -> bool {
        self.any(|schema| schema.asserts() || !schema.examples.is_empty())
    }

    /// Whether valid properties can still make an invalid object, through its own rules or its choices.
    pub fn is_entangled(&self) -> bool {
        self.objects().any(ObjectRules::is_entangled) || self.any(|schema| schema.has_branches())
    }

    /// The same for two merges of the same structure, however they were reached.
    pub fn structure_key(&self) -> u64 {
        let structured = self.parts.iter().filter(|part| part.schema.has_structure());
        structured.fold(0, |key, part| {
            key.wrapping_add(crate::util::text::quick_hash(
                &part.id.index().to_le_bytes(),
            ))
        })
    }

    pub fn requires(&self, name: &str) -> bool {
        self.objects()
            .any(|rules| rules.required.contains_key(name))
    }

    pub fn declares(&self, name: &str) -> bool {
        self.objects()
            .any(|rules| rules.properties.contains_key(name))
    }

    /// The declared properties in the author's order, then names that are only required.
    pub fn properties(&self) -> NameMap<'a, Property> {
        let mut parts: SmallVec<[_; 3]> = self
            .parts
            .iter()
            .filter_map(|part| Some((part, part.schema.object.as_deref()?)))
            .collect();
        let mut all: NameMap<Property> = NameMap::default();
        all.reserve(
            parts
                .iter()
                .map(|(_, rules)| rules.properties.len())
                .max()
                .unwrap_or(0),
        );
        parts.sort_by_key(|(part, _)| part.rank);
        for (part, rules) in &parts {
            for (position, (name, id)) in rules.properties.iter().enumerate() {
                let property = all.entry(name).or_insert_with(|| Property {
                    declared_in: Some(part.id),
                    listed_as_additional: position + rules.listed_as_additional
                        >= rules.properties.len(),
                    ..Property::default()
                });
                // A part that extends another is usually written after it, and its annotations should win.
                property.schemas.insert(0, *id);
            }
        }
        for name in parts.iter().flat_map(|(_, rules)| rules.required.keys()) {
            all.entry(name).or_default();
        }
        all
    }

    /// Every schema that applies to the property `name`, whether or not it is declared.
    pub fn property_schemas(&self, name: &str) -> SchemaIds {
        self.with_undeclared(
            name,
            self.objects()
                .filter_map(|rules| rules.properties.get(name).copied())
                .collect(),
        )
    }

    /// `schemas`, and what `patternProperties`, `additionalProperties` and `unevaluatedProperties` add for `name`.
    pub fn with_undeclared(&self, name: &str, mut schemas: SchemaIds) -> SchemaIds {
        for rules in self.objects() {
            let before = schemas.len();
            schemas.extend(
                rules
                    .patterns
                    .iter()
                    .filter(|(pattern, _)| pattern.matches(name) == Some(true))
                    .map(|(_, id)| *id),
            );
            schemas.extend(
                rules
                    .additional
                    .filter(|_| schemas.len() == before && !rules.properties.contains_key(name)),
            );
        }
        if schemas.is_empty() {
            schemas.extend(self.objects().filter_map(|rules| rules.unevaluated));
        }
        schemas
    }

    /// Every schema that applies to the item at `position`.
    pub fn item_schemas(&self, position: usize) -> SchemaIds {
        let schemas: SchemaIds = self
            .arrays()
            .filter_map(|rules| rules.item_schema(position))
            .collect();
        if schemas.is_empty() {
            self.arrays()
                .filter_map(|rules| rules.unevaluated)
                .collect()
        } else {
            schemas
        }
    }

    pub fn tuple_length(&self) -> usize {
        self.arrays()
            .map(|rules| rules.tuple.len())
            .max()
            .unwrap_or(0)
    }

    /// The schemas of the items after any tuple.
    pub fn items(&self) -> SchemaIds {
        self.item_schemas(usize::MAX)
    }
}
