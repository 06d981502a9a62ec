//! Builds an array that is as short as the schema allows, but long enough to show an item.
//!
//! The search tries a few lengths. With `contains`, it also tries a few places for the items that
//! must match it.

use indexmap::IndexSet;
use serde_json::Value;

use crate::example::builder::ValueBuilder;
use crate::example::failure::{BuildFailure, BuildResult};
use crate::example::spec::ValueSpec;
use crate::limits;
use crate::schema::{Merged, SchemaId, json_equal};

/// How many other values are tried for an item that repeats an earlier one.
const VARIANT_TRIES: usize = 12;
/// How many items are changed so that the schemas to avoid refuse an array.
const MAX_CHANGED_ITEMS: usize = 12;
/// Comparing an item with this many earlier ones costs one step.
const COMPARISONS_PER_STEP: usize = 16;

/// Where the items that `contains` asks for go.
#[derive(Clone, Copy, PartialEq)]
enum ContainsPlacement {
    /// At the start, with separate items for each `contains`.
    First,
    /// At the end, with separate items for each `contains`.
    Last,
    /// At the start, with the same items for every `contains`.
    Shared,
}

/// One way to lay out an array.
#[derive(Clone, Copy)]
struct ArrayLayout {
    length: usize,
    placement: ContainsPlacement,
}

/// How many items all the `contains` of an array ask for.
#[derive(Clone, Copy, Default)]
struct ContainedItems {
    /// The count if each `contains` has items of its own.
    separate: usize,
    /// The count if they share their items.
    shared: usize,
}

impl ContainedItems {
    fn count(merged: &Merged) -> Self {
        let mut counts = Self::default();
        for rules in merged.arrays().filter(|rules| rules.contains.is_some()) {
            let needed = rules.contains_count().min;
            counts.separate = counts.separate.saturating_add(needed);
            counts.shared = counts.shared.max(needed);
        }
        counts
    }
}

impl<'a> ValueBuilder<'a> {
    pub(super) fn build_array(&mut self, merged: &Merged<'a>, spec: &ValueSpec) -> BuildResult {
        let contained = ContainedItems::count(merged);
        if merged.item_count().min.max(contained.separate) > limits::EXAMPLE_VALUES {
            return Err(BuildFailure::past_limit(
                limits::EXAMPLE_VALUES,
                "values",
                spec,
            ));
        }

        let placements: &[ContainsPlacement] = if contained.separate > 0 {
            &[
                ContainsPlacement::First,
                ContainsPlacement::Last,
                ContainsPlacement::Shared,
            ]
        } else {
            &[ContainsPlacement::First]
        };
        let layouts = lengths_to_try(merged, spec, contained)
            .into_iter()
            .flat_map(|length| {
                placements
                    .iter()
                    .map(move |&placement| ArrayLayout { length, placement })
            });
        self.first_success(layouts, |builder, layout| {
            builder.try_array(merged, spec, layout)
        })
    }

    fn try_array(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        layout: ArrayLayout,
    ) -> BuildResult {
        let mut array = self.build_items(merged, spec, layout)?;
        if only_items_can_fail(merged, spec) || self.satisfies(spec, &array) {
            return Ok(array);
        }
        if self.excuse_authored_values() && self.satisfies(spec, &array) {
            return Ok(array);
        }
        if self.escape_by_item(merged, spec, &mut array) {
            return Ok(array);
        }
        Err(BuildFailure::unsatisfied(spec).with_nearest(array))
    }

    /// Builds an array whose items are each valid.
    fn build_items(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        layout: ArrayLayout,
    ) -> BuildResult {
        let must_be_unique = merged.arrays().any(|rules| rules.unique);
        let mut items = Vec::new();

        for position in 0..layout.length {
            let item_spec = item_spec(merged, spec, layout, position);
            let taken: &[Value] = if must_be_unique { &items } else { &[] };
            match self.build_distinct_item(item_spec, taken) {
                Ok(item) => items.push(item),
                Err(mut failure) => {
                    if let Some(item) = failure.nearest.take() {
                        items.push(*item);
                    }
                    return Err(failure.with_nearest(Value::Array(items)));
                }
            }
        }
        Ok(Value::Array(items))
    }

    /// Builds an item that differs from all that are `taken`.
    fn build_distinct_item(&mut self, mut spec: ValueSpec, taken: &[Value]) -> BuildResult {
        // The earlier items have probably used the low variants, so those come last.
        let fresh_offsets = taken.len()..taken.len() + VARIANT_TRIES;
        let low_offsets = 0..taken.len().min(VARIANT_TRIES);
        let first_variant = spec.variant;

        for offset in fresh_offsets.chain(low_offsets) {
            spec.variant = first_variant + offset;
            self.validator.spend(taken.len() / COMPARISONS_PER_STEP);
            let item = self.build_value(&spec)?;
            if !taken.iter().any(|earlier| json_equal(earlier, &item)) {
                return Ok(item);
            }
        }
        Err(BuildFailure::unsatisfied(&spec))
    }

    /// Replaces items one at a time until the array fits `spec`, and so matches no schema in
    /// `spec.avoid`. Returns whether that worked.
    fn escape_by_item(&mut self, merged: &Merged, spec: &ValueSpec, array: &mut Value) -> bool {
        let Some(length) = array.as_array().map(Vec::len) else {
            return false;
        };

        for position in 0..length.min(MAX_CHANGED_ITEMS) {
            let mut item_spec = ValueSpec::new(&merged.item_schemas(position), spec.name);
            item_spec.avoid = spec
                .avoid
                .iter()
                .filter_map(|id| schema_for_item(&self.graph.merge(&[*id]), position))
                .collect();

            let Ok(item) = self.build_value(&item_spec) else {
                continue;
            };
            if item_spec.avoid.is_empty() {
                continue;
            }
            array[position] = item;
            if self.satisfies(spec, array) {
                return true;
            }
        }
        false
    }
}

/// Whether an array of an allowed length is valid as soon as each of its items is.
fn only_items_can_fail(merged: &Merged, spec: &ValueSpec) -> bool {
    spec.avoid.is_empty()
        && !merged.any(|schema| schema.has_branches())
        && !merged
            .arrays()
            .any(|rules| rules.contains.is_some() || rules.unevaluated.is_some())
}

/// Returns the allowed lengths that are worth trying, the most natural first.
fn lengths_to_try(merged: &Merged, spec: &ValueSpec, contained: ContainedItems) -> IndexSet<usize> {
    let size = merged.item_count();
    let usual = usual_length(merged, spec, contained);
    let mut lengths = IndexSet::from([
        usual,
        size.min.max(contained.shared),
        merged.tuple_length() + contained.separate,
        usual + 1,
        usual + 2,
        usual + 3,
    ]);

    // A schema to avoid refuses an array that is longer than its `maxItems`.
    for id in &spec.avoid {
        if let Some(max) = merged.graph.merge(&[*id]).item_count().max
            && let Some(too_long) = max.checked_add(1)
        {
            lengths.insert(too_long);
        }
    }

    lengths.retain(|length| size.contains(*length));
    if only_items_can_fail(merged, spec) {
        // A longer array cannot help.
        lengths.retain(|length| *length <= usual);
    }
    lengths
}

/// Returns the shortest length that meets the lower bounds and shows what the schema describes.
fn usual_length(merged: &Merged, spec: &ValueSpec, contained: ContainedItems) -> usize {
    let size = merged.item_count();
    let mut length = size.min.max(merged.tuple_length()).max(contained.separate);

    let item_schemas = merged.items();
    let is_item_wanted = spec.variant > 0 || !item_schemas.is_empty();
    let is_item_private = item_schemas
        .iter()
        .any(|id| merged.graph.get(*id).is_withheld());
    if length == 0 && is_item_wanted && !is_item_private {
        length = 1;
    }
    length.min(size.max.unwrap_or(usize::MAX))
}

/// Returns the constraints on the item at `position` of the array that `array_spec` asks for.
fn item_spec<'s>(
    merged: &Merged,
    array_spec: &ValueSpec<'s>,
    layout: ArrayLayout,
    position: usize,
) -> ValueSpec<'s> {
    let graph = merged.graph;
    let schemas = merged.item_schemas(position);
    let mut spec = ValueSpec::new(&schemas, array_spec.name).with_variant(array_spec.variant);
    spec.optional =
        position >= merged.item_count().min && graph.merge(&schemas).dangling_reference().is_some();

    // Each `contains` claims its minimum number of items. `slot` is this item's position, counted
    // from the first item that the current `contains` claims.
    let mut slot = match layout.placement {
        ContainsPlacement::First | ContainsPlacement::Shared => position,
        ContainsPlacement::Last => layout.length - 1 - position,
    };
    for rules in merged.arrays() {
        let Some(contains) = rules.contains else {
            continue;
        };
        let count = rules.contains_count();

        // Where `unevaluatedItems` forbids an item, only one that matches `contains` may stand.
        let must_match =
            slot < count.min || (count.max.is_none() && graph.merge(&spec.schemas).is_never());
        if must_match {
            spec.schemas.retain(|id| !is_unevaluated_items(merged, *id));
            spec.schemas.push(contains);
        } else if count.max.is_some() {
            spec.avoid.push(contains);
        }

        if layout.placement != ContainsPlacement::Shared {
            // If this `contains` took the item, the slot wraps round and no later one takes it.
            slot = slot.wrapping_sub(count.min);
        }
    }
    spec
}

fn is_unevaluated_items(merged: &Merged, id: SchemaId) -> bool {
    merged.arrays().any(|rules| rules.unevaluated == Some(id))
}

/// Returns the first schema that `array` has for the item at `position`, or else its `contains`.
fn schema_for_item(array: &Merged, position: usize) -> Option<SchemaId> {
    match array.item_schemas(position).first() {
        Some(id) => Some(*id),
        None => array.arrays().find_map(|rules| rules.contains),
    }
}
