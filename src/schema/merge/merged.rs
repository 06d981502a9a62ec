//! The result of a merge, with the questions about its annotations and its general shape.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::schema::{
    ArrayRules, Logic, Marks, MergedPart, ObjectRules, ReadOnly, Reference, ScalarRules, Schema,
    SchemaGraph, SchemaId, Serialization, Types,
};
use crate::util::text::quick_hash;

/// Some schemas of one value, with all that their `$ref` and `allOf` bring in.
///
/// [`SchemaGraph::merge`] makes one, and it only borrows the schemas. Ask it, and not a single
/// [`Schema`], what a value is like. A constraint such as [`types`](Self::types) is the
/// intersection of all parts, and an annotation such as [`format`](Self::format) comes from the
/// part that wins.
#[derive(Clone)]
pub struct Merged<'a> {
    pub graph: SchemaGraph<'a>,
    /// Each schema once, followed by those that its `$ref` and then its `allOf` bring in.
    pub parts: SmallVec<[MergedPart<'a>; 3]>,
    /// A limit kept some parts out.
    pub truncated: bool,
}

/// Positions in [`Merged::parts`].
type PartPositions = SmallVec<[usize; 4]>;

impl<'a> Merged<'a> {
    pub fn schemas(&self) -> impl Iterator<Item = &'a Schema<'a>> + Clone {
        self.parts.iter().map(|part| part.schema)
    }

    /// Whether any part passes `test`.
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

    /// Without any `allOf`, the parts are already in their order of precedence.
    fn has_all_of(&self) -> bool {
        self.any(|schema| !schema.all_of().is_empty())
    }

    /// Returns the annotation that wins: what `pick` finds in the first part, by precedence, in
    /// which it finds anything.
    pub fn annotation<T>(&self, pick: impl Fn(&'a Schema<'a>) -> Option<T>) -> Option<T> {
        if !self.has_all_of() {
            return self.schemas().find_map(pick);
        }
        self.by_precedence()
            .into_iter()
            .find_map(|position| pick(self.parts[position].schema))
    }

    /// Returns the positions of the parts, with those whose annotations win first: a schema, the
    /// members of its `allOf` from the last one back, and then what all of these refer to.
    pub fn by_precedence(&self) -> PartPositions {
        if !self.has_all_of() {
            return (0..self.parts.len()).collect();
        }

        let mut order = PartPositions::with_capacity(self.parts.len());
        let mut roots: Vec<_> = self.outermost().into_iter().rev().collect();
        while let Some(root) = roots.pop() {
            let mut members = vec![root];
            let mut targets = Vec::new();
            while let Some(position) = members.pop() {
                order.push(position);
                let part = &self.parts[position];
                for child in self.outermost_between(position + 1, part.end) {
                    if part.schema.all_of().contains(&self.parts[child].id) {
                        members.push(child);
                    } else {
                        targets.push(child);
                    }
                }
            }

            // `roots` is a stack, so the earliest target goes on last.
            targets.sort_unstable_by(|a, b| b.cmp(a));
            roots.append(&mut targets);
        }
        order
    }

    /// Returns the parts that no other part brought in.
    fn outermost(&self) -> PartPositions {
        self.outermost_between(0, self.parts.len())
    }

    /// Returns the outermost parts from `start` up to `end`.
    fn outermost_between(&self, start: usize, end: usize) -> PartPositions {
        let end = end.min(self.parts.len());
        let mut positions = PartPositions::new();
        let mut position = start;
        while position < end {
            positions.push(position);
            position = self.parts[position].end;
        }
        positions
    }

    /// Returns the marks that speak of the value as a whole, with the winners first. The marks of
    /// a mixin speak only of the mixin, and are left out.
    pub fn marks(&self) -> SmallVec<[&'a Marks<'a>; 4]> {
        let whole_value = self
            .outermost()
            .into_iter()
            .flat_map(|position| self.graph.aliases(self.parts[position].id));
        if !self.has_all_of() {
            return whole_value.map(|id| &self.graph.get(id).marks).collect();
        }

        let whole_value: FxHashSet<_> = whole_value.collect();
        let mut marks = SmallVec::new();
        for position in self.by_precedence() {
            let part = &self.parts[position];
            if whole_value.contains(&part.id) || self.is_all_of_member(part, &whole_value) {
                marks.push(&part.schema.marks);
            }
        }
        marks
    }

    /// Whether `part` is written in the `allOf` of one of `holders`.
    fn is_all_of_member(&self, part: &MergedPart, holders: &FxHashSet<SchemaId>) -> bool {
        let Some(parent) = part.schema.parent else {
            return false;
        };
        holders.contains(&parent) && self.graph.get(parent).all_of().contains(&part.id)
    }

    /// Whether the value is deprecated. The first of its marks that says yes or no decides.
    pub fn is_deprecated(&self) -> bool {
        if !self.any(|schema| schema.marks.deprecated) {
            return false;
        }
        for marks in self.marks() {
            if marks.deprecated {
                return true;
            }
            if marks.lifecycle.denies_deprecation() {
                return false;
            }
        }
        false
    }

    /// Returns the `readOnly` that wins, which lets `false` beside a `$ref` override its target.
    pub fn read_only(&self) -> ReadOnly {
        let stated = self.annotation(|schema| match schema.marks.read_only {
            ReadOnly::Unstated => None,
            mark => Some(mark),
        });
        stated.unwrap_or_default()
    }

    /// Returns how the value is written, if it is a parameter that states this in full.
    pub fn serialization(&self) -> Option<&'a Serialization<'a>> {
        self.annotation(|schema| schema.serialization.as_deref())
    }

    pub fn format(&self) -> Option<&'a str> {
        self.annotation(|schema| schema.format)
    }

    /// Returns the text of the first reference that leads nowhere.
    pub fn dangling_reference(&self) -> Option<&'a str> {
        let broken = self
            .schemas()
            .find(|schema| schema.reference == Some(Reference::Dangling))?;
        ["$ref", "$recursiveRef", "$dynamicRef", "extends"]
            .iter()
            .find_map(|key| broken.place.node.text(key))
    }

    /// Returns the one of `choices` that is already a part: either it was asked for, or it is a
    /// subtype that brought in the base that lists it.
    pub fn chosen(&self, choices: &[SchemaId]) -> Option<SchemaId> {
        choices.iter().copied().find(|&choice| {
            let mut aliases = self.graph.aliases(choice);
            self.has_part(choice)
                || aliases.any(|id| self.graph.get(id).has_structure() && self.has_part(id))
        })
    }

    fn has_part(&self, id: SchemaId) -> bool {
        self.parts.iter().any(|part| part.id == id)
    }

    /// Whether the parts ask for nothing but that some names are present.
    pub fn only_requires(&self) -> bool {
        self.objects().any(|rules| !rules.required.is_empty())
            && !self.objects().any(ObjectRules::describes_properties)
            && !self.any(|schema| {
                schema.scalar.is_some() || schema.array.is_some() || schema.has_branches()
            })
    }

    /// Whether every string is valid, as far as can be told without looking into choices.
    pub fn takes_any_string(&self) -> bool {
        self.types().has(Types::STRING)
            && !self.any(|schema| {
                schema.scalar.is_some() || schema.format.is_some() || schema.has_branches()
            })
    }

    /// Whether any part says what is inside a value.
    pub fn has_structure(&self) -> bool {
        self.any(Schema::has_structure)
    }

    /// Whether any part constrains the value, or has an example.
    pub fn has_content(&self) -> bool {
        self.any(|schema| schema.has_assertions() || !schema.examples.is_empty())
    }

    /// Whether properties that are each valid can still make an invalid object, through the rules
    /// of a part or through its choices.
    pub fn has_cross_property_rules(&self) -> bool {
        self.objects().any(ObjectRules::has_cross_property_rules) || self.any(Schema::has_branches)
    }

    /// Returns a hash of the parts that have structure. It is the same for two merges of the same
    /// structure, however they were reached.
    pub fn structure_key(&self) -> u64 {
        let mut key = 0_u64;
        for part in &self.parts {
            if part.schema.has_structure() {
                key = key.wrapping_add(quick_hash(&part.id.index().to_le_bytes()));
            }
        }
        key
    }
}
