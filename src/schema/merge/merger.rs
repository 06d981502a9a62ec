//! Collects the parts of a merge, depth first and each schema once.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::limits;
use crate::schema::{Merged, Schema, SchemaGraph, SchemaId};

/// Among this many parts, a scan finds one as fast as a set.
const SCAN_UP_TO: usize = 24;

/// One of the schemas of a merge.
#[derive(Clone, Copy)]
pub struct MergedPart<'a> {
    pub id: SchemaId,
    pub schema: &'a Schema<'a>,
    /// The position of the first later part that this one did not bring in. The parts between the
    /// two came from this one's `$ref` and `allOf`.
    pub end: usize,
    pub(super) property_order: PropertyOrder,
}

/// The key that sorts the properties of the parts into the order in which the author wrote them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PropertyOrder {
    /// The order among the parts. A choice shares the rank of the schema that lists it.
    rank: Rank,
    /// The order among a schema and its choices. The schema itself has zero.
    choice_rank: Rank,
}

type Rank = i16;

// A part takes two ranks at most.
const _: () = assert!(2 * limits::MERGED_SCHEMAS < Rank::MAX as usize);

/// A merge in progress.
struct Merger<'a> {
    merged: Merged<'a>,
    last_rank: Rank,
    /// The ids of the parts, once there are too many to scan.
    seen: FxHashSet<SchemaId>,
}

pub fn merge<'a>(graph: SchemaGraph<'a>, schemas: &[SchemaId]) -> Merged<'a> {
    let mut merger = Merger {
        merged: Merged {
            graph,
            parts: SmallVec::new(),
            truncated: false,
        },
        last_rank: 0,
        seen: FxHashSet::default(),
    };

    for &root in schemas {
        let start = merger.merged.parts.len();
        merger.add(root, 0);
        merger.order_as_choice(start);
    }
    merger.merged
}

impl Merger<'_> {
    /// Adds the schema `id` and all that it brings in.
    fn add(&mut self, id: SchemaId, depth: usize) {
        if !self.is_new(id) {
            return;
        }
        let position = self.merged.parts.len();
        if depth > limits::REFERENCE_CHAIN || position >= limits::MERGED_SCHEMAS {
            self.merged.truncated = true;
            return;
        }

        let graph = self.merged.graph;
        let schema = graph.get(id);
        let property_order = self.next_order();
        self.merged.parts.push(MergedPart {
            id,
            schema,
            end: position + 1,
            property_order,
        });

        if let Some(target) = graph.target(schema) {
            self.add(target, depth + 1);
        }
        for &member in schema.all_of() {
            self.add(member, depth + 1);
        }

        self.merged.parts[position].end = self.merged.parts.len();
        if let Some(rules) = &schema.object
            && rules.follows_merged
        {
            self.merged.parts[position].property_order = self.next_order();
        }
    }

    fn is_new(&mut self, id: SchemaId) -> bool {
        let parts = &self.merged.parts;
        if parts.len() < SCAN_UP_TO {
            return parts.iter().all(|part| part.id != id);
        }
        if self.seen.is_empty() {
            self.seen.extend(parts.iter().map(|part| part.id));
        }
        self.seen.insert(id)
    }

    fn next_order(&mut self) -> PropertyOrder {
        self.last_rank += 1;
        PropertyOrder {
            rank: self.last_rank,
            choice_rank: 0,
        }
    }

    /// If the parts from `start` on are a choice of an earlier part, orders their properties by
    /// where that choice is written: just before that part's own properties, or just after them.
    fn order_as_choice(&mut self, start: usize) {
        let (earlier, added) = self.merged.parts.split_at_mut(start);
        let Some(choice) = added.first() else {
            return;
        };
        let holder = earlier
            .iter()
            .find(|part| Some(part.id) == choice.schema.parent && part.schema.has_branches());
        let Some(holder) = holder else {
            return;
        };

        let comes_first = precedes_properties(self.merged.graph, choice.schema, holder.schema);
        let offset = if comes_first { Rank::MIN } else { 0 };
        for part in added {
            part.property_order = PropertyOrder {
                rank: holder.property_order.rank,
                choice_rank: offset + part.property_order.rank,
            };
        }
    }
}

/// Whether `choice` is written before the first property of `holder`.
fn precedes_properties(graph: SchemaGraph, choice: &Schema, holder: &Schema) -> bool {
    let Some(rules) = &holder.object else {
        return false;
    };
    let Some((_, &first)) = rules.properties.first() else {
        return false;
    };
    choice.place.node.span.start < graph.get(first).place.node.span.start
}
