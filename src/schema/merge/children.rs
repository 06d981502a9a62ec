//! The schemas that a merge gives to the properties and items of its value.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::schema::{Merged, MergedPart, NameMap, ObjectRules, ReadOnly, SchemaIds};

/// One property, as all the parts of a merge declare it.
#[derive(Clone, Default)]
pub struct Property {
    /// The schemas from `properties`, with the one whose annotations win first. There are none for
    /// a name that is only required.
    pub schemas: SchemaIds,
    /// The first schema that declares the property lists it under `additionalProperties`.
    pub listed_as_additional: bool,
}

impl<'a> Merged<'a> {
    /// Whether any part has `name` in `required`.
    pub fn requires(&self, name: &str) -> bool {
        self.objects()
            .any(|rules| rules.required.contains_key(name))
    }

    /// Whether any part has `name` in `properties`.
    pub fn declares(&self, name: &str) -> bool {
        self.objects()
            .any(|rules| rules.properties.contains_key(name))
    }

    /// Returns the `readOnly` of each declared property. Where several parts declare a property, the
    /// first of them by precedence that states the mark wins.
    pub fn read_only_marks(&self) -> FxHashMap<&'a str, ReadOnly> {
        let mut marks = FxHashMap::default();
        for position in self.by_precedence() {
            let Some(rules) = &self.parts[position].schema.object else {
                continue;
            };
            for (&name, &id) in &rules.properties {
                let mark = marks.entry(name).or_insert(ReadOnly::Unstated);
                if *mark == ReadOnly::Unstated {
                    *mark = self.graph.merge(&[id]).read_only();
                }
            }
        }
        marks
    }

    /// Returns the declared properties in the author's order, then the names that are only
    /// required.
    pub fn properties(&self) -> NameMap<'a, Property> {
        let parts = self.object_parts_in_written_order();
        let longest = parts.iter().map(|(_, rules)| rules.properties.len()).max();
        let mut all: NameMap<Property> = NameMap::default();
        all.reserve(longest.unwrap_or(0));

        for (_, rules) in &parts {
            for (position, (name, id)) in rules.properties.iter().enumerate() {
                let listed_as_additional =
                    position + rules.listed_as_additional >= rules.properties.len();
                let property = all.entry(name).or_insert_with(|| Property {
                    schemas: SchemaIds::new(),
                    listed_as_additional,
                });
                // A part that extends another is usually written after it, and its annotations
                // should win.
                property.schemas.insert(0, *id);
            }
        }

        for (_, rules) in &parts {
            for name in rules.required.keys() {
                all.entry(name).or_default();
            }
        }
        all
    }

    fn object_parts_in_written_order(
        &self,
    ) -> SmallVec<[(&MergedPart<'a>, &'a ObjectRules<'a>); 3]> {
        let mut parts = SmallVec::<[_; 3]>::new();
        for part in &self.parts {
            if let Some(rules) = part.schema.object.as_deref() {
                parts.push((part, rules));
            }
        }
        parts.sort_by_key(|(part, _)| part.property_order);
        parts
    }

    /// Returns every schema that applies to the property `name`, whether or not it is declared.
    pub fn property_schemas(&self, name: &str) -> SchemaIds {
        let declared = self
            .objects()
            .filter_map(|rules| rules.properties.get(name).copied())
            .collect();
        self.with_undeclared(name, declared)
    }

    /// Returns `schemas` with what `patternProperties`, `additionalProperties` and
    /// `unevaluatedProperties` add for the property `name`.
    pub fn with_undeclared(&self, name: &str, mut schemas: SchemaIds) -> SchemaIds {
        for rules in self.objects() {
            let count_before = schemas.len();
            schemas.extend(rules.pattern_schemas(name));
            let matches_a_pattern = schemas.len() > count_before;

            if let Some(additional) = rules.additional
                && !matches_a_pattern
                && !rules.properties.contains_key(name)
            {
                schemas.push(additional);
            }
        }

        if schemas.is_empty() {
            schemas.extend(self.objects().filter_map(|rules| rules.unevaluated));
        }
        schemas
    }

    /// Returns every schema that applies to the item at `position`.
    pub fn item_schemas(&self, position: usize) -> SchemaIds {
        let mut schemas: SchemaIds = self
            .arrays()
            .filter_map(|rules| rules.item_schema(position))
            .collect();
        if schemas.is_empty() {
            schemas.extend(self.arrays().filter_map(|rules| rules.unevaluated));
        }
        schemas
    }

    /// Returns the length of the longest tuple among the parts.
    pub fn tuple_length(&self) -> usize {
        self.arrays()
            .map(|rules| rules.tuple.len())
            .max()
            .unwrap_or(0)
    }

    /// Returns the schemas of the items after any tuple.
    pub fn items(&self) -> SchemaIds {
        self.item_schemas(usize::MAX)
    }
}
