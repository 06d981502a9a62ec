//! Merging follows `$ref` and `allOf` and keeps the parts apart, so that it loses no constraint.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Merged, Schema, SchemaGraph, SchemaId};
use crate::limits;

/// Among this many parts, a scan finds one as fast as a set.
const SCAN_UP_TO: usize = 24;

/// One of the schemas of a merge.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub id: SchemaId,
    pub schema: &'a Schema<'a>,
    /// The position of the first part that this one did not bring in.
    pub end: usize,
    /// Where the author wrote its properties: among those of the other parts, then among those of their choices.
    pub(super) rank: (Rank, Rank),
}

/// A part takes two at most.
type Rank = i16;
const _: () = assert!(2 * limits::MERGED_SCHEMAS < Rank::MAX as usize);

struct Merger<'a> {
    merged: Merged<'a>,
    last_rank: Rank,
    /// The ids of the parts, once there are too many to scan.
    seen: FxHashSet<SchemaId>,
}

pub fn merge<'a>(graph: SchemaGraph<'a>, schemas: &[SchemaId]) -> Merged<'a> {
    let merged = Merged {
        graph,
        parts: SmallVec::new(),
        truncated: false,
    };
    let mut merger = Merger {
        merged,
        last_rank: 0,
        seen: FxHashSet::default(),
    };
    for root in schemas {
        let start = merger.merged.parts.len();
        merger.add(*root, 0);
        merger.put_choice_in_its_place(start);
    }
    merger.merged
}

impl Merger<'_> {
    fn add(&mut self, id: SchemaId, depth: usize) {
        if !self.is_new(id) {
            return;
        }
        let (graph, at) = (self.merged.graph, self.merged.parts.len());
        if depth > limits::REFERENCE_CHAIN || at >= limits::MERGED_SCHEMAS {
            self.merged.truncated = true;
            return;
        }
        let (schema, rank) = (graph.get(id), self.next_rank());
        self.merged.parts.push(Part {
            id,
            schema,
            end: at + 1,
            rank,
        });
        if let Some(target) = graph.target(schema) {
            self.add(target, depth + 1);
        }
        for member in schema.all_of() {
            self.add(*member, depth + 1);
        }
        self.merged.parts[at].end = self.merged.parts.len();
        if schema
            .object
            .as_ref()
            .is_some_and(|rules| rules.follows_merged)
        {
            self.merged.parts[at].rank = self.next_rank();
        }
    }

    fn is_new(&mut self, id: SchemaId) -> bool {
        let mut ids = self.merged.parts.iter().map(|part| part.id);
        if ids.len() < SCAN_UP_TO {
            return ids.all(|known| known != id);
        }
        if self.seen.is_empty() {
            self.seen.extend(ids);
        }
        self.seen.insert(id)
    }

    fn next_rank(&mut self) -> (Rank, Rank) {
        self.last_rank += 1;
        (self.last_rank, 0)
    }

    /// If the parts from `start` on are a choice of an earlier part, their fields go where that choice is written.
    fn put_choice_in_its_place(&mut self, start: usize) {
        let Merged { graph, parts, .. } = &mut self.merged;
        let Some(choice) = parts
            .get(start)
            .filter(|_| start > 0)
            .map(|part| part.schema)
        else {
            return;
        };
        let is_its_holder =
            |part: &&Part| Some(part.id) == choice.parent && part.schema.has_branches();
        let Some(holder) = parts[..start].iter().find(is_its_holder) else {
            return;
        };
        let first_field = holder
            .schema
            .object
            .as_ref()
            .and_then(|rules| rules.properties.values().next());
        let comes_first = first_field
            .is_some_and(|id| choice.place.node.span.start < graph.get(*id).place.node.span.start);
        let (rank, offset) = (holder.rank.0, if comes_first { Rank::MIN } else { 0 });
        parts[start..]
            .iter_mut()
            .for_each(|part| part.rank = (rank, offset + part.rank.0));
    }
}
