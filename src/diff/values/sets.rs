//! Schemas as sets of values: their types, their members where these are few, and whether two sets are disjoint.

use serde_json::Value;

use super::applicable::{field_schemas, is_unknown_to_sender};
use super::question::CompareMode;
use crate::schema::{Bound, CountRange, Decimal, Merged, SchemaIds, Types, Validator};

/// How many levels of choices in choices, or of fields in fields, are looked into.
const MAX_DEPTH: usize = 3;
/// A range with no more integers than this is as good as a list of them.
const MAX_RANGE_LENGTH: i128 = 200;

/// Whether `value` is valid, formats included.
pub fn accepts(merged: &Merged, value: &Value) -> bool {
    let mut validator = Validator::new(merged.graph);
    validator.check_formats = true;
    validator.accepts(&outermost_ids(merged), value)
}

/// Returns the parts of `merged` that bring in all the others.
pub fn outermost_ids(merged: &Merged) -> SchemaIds {
    let mut outermost = SchemaIds::new();
    let mut position = 0;
    while let Some(part) = merged.parts.get(position) {
        outermost.push(part.id);
        position = part.end;
    }
    outermost
}

/// Returns the types that a valid value can have. No value of another type is valid.
pub fn possible_types(merged: &Merged) -> Types {
    let types = types_through_choices(merged, own_possible_types, MAX_DEPTH);
    if accepts(merged, &Value::Null) {
        types | Types::NULL
    } else {
        types.without(Types::NULL)
    }
}

/// Returns the types that `merged` leaves possible, without regard to its choices.
fn own_possible_types(merged: &Merged) -> Types {
    if merged.is_never() {
        return Types::NONE;
    }

    let mut types = merged.types();
    if let Some(values) = merged.allowed_values() {
        let mut listed_types = Types::NONE;
        for value in values {
            listed_types = listed_types | Types::of(value);
        }
        types = types & listed_types;
    }

    let has_whole_step = merged
        .scalars()
        .any(|rules| rules.multiple_of.is_some_and(Decimal::is_whole));
    if has_whole_step {
        types = types.without(Types::FRACTION);
    }
    types
}

/// Returns the types that the author evidently means.
pub fn likely_types(merged: &Merged) -> Types {
    let types = types_through_choices(merged, |merged| merged.likely_types(), MAX_DEPTH);
    if merged.any(|schema| schema.nullable) {
        types | Types::NULL
    } else {
        types
    }
}

/// Returns those of the `own_types` of `merged` that some choice of each `oneOf` and `anyOf` has too.
fn types_through_choices(merged: &Merged, own_types: fn(&Merged) -> Types, depth: usize) -> Types {
    let mut types = own_types(merged);
    if depth == 0 {
        return types;
    }

    let groups = merged
        .logics()
        .flat_map(|logic| [&logic.one_of, &logic.any_of])
        .filter(|group| !group.is_empty());
    for group in groups {
        let mut group_types = Types::NONE;
        for id in group {
            let choice = merged.graph.merge(&[*id]);
            group_types = group_types | types_through_choices(&choice, own_types, depth - 1);
        }
        types = types & group_types;
    }
    types
}

/// Returns all valid values of these `types`, if `merged` has an `enum` or a `const`.
pub fn listed_values(merged: &Merged, types: Types) -> Option<Vec<Value>> {
    let values = merged
        .allowed_values()?
        .into_iter()
        .filter(|value| is_of_types(value, types) && accepts(merged, value))
        .cloned()
        .collect();
    Some(values)
}

/// Returns all valid integers, if `merged` keeps them in a short range.
pub fn integers_in_short_range(merged: &Merged) -> Option<Vec<Value>> {
    let least = merged.minimum()?.value.in_units(0)?;
    let most = merged.maximum()?.value.in_units(0)?;
    if most.saturating_sub(least) >= MAX_RANGE_LENGTH {
        return None;
    }

    let values = (least..=most)
        .map(|number| Decimal::new(number, 0).to_value())
        .filter(|value| is_of_types(value, Types::INTEGER) && accepts(merged, value))
        .collect();
    Some(values)
}

fn is_of_types(value: &Value, types: Types) -> bool {
    match Types::of(value) {
        Types::NUMBER => types.has(Types::FRACTION),
        other => types.has(other),
    }
}

/// Whether it is certain that no value of these `types` fits both schemas.
///
/// Unless `mode` is exact, a value of `own` is assumed to have no field that `own` does not name.
pub fn are_disjoint<'a>(
    own: &Merged<'a>,
    other: &Merged<'a>,
    types: Types,
    mode: CompareMode,
) -> bool {
    are_disjoint_within(own, other, types, mode, MAX_DEPTH)
}

/// Does the work of [`are_disjoint`], looking `depth` levels into fields.
fn are_disjoint_within<'a>(
    own: &Merged<'a>,
    other: &Merged<'a>,
    types: Types,
    mode: CompareMode,
    depth: usize,
) -> bool {
    let shared = types & possible_types(own) & possible_types(other);
    if !shared.has(Types::NULL)
        && (refuses_all_listed(other, own, shared) || refuses_all_listed(own, other, shared))
    {
        return true;
    }

    // Otherwise each type that both allow needs a rule that keeps them apart.
    if shared.has(Types::OBJECT) && !are_objects_disjoint(own, other, mode, depth) {
        return false;
    }
    if shared.has(Types::ARRAY) && extents_overlap(own.item_count(), other.item_count()) {
        return false;
    }
    if shared.has(Types::STRING) && extents_overlap(own.length(), other.length()) {
        return false;
    }
    if shared & Types::NUMBER != Types::NONE && !lies_above(own, other) && !lies_above(other, own) {
        return false;
    }
    !shared.has(Types::BOOLEAN) && !shared.has(Types::NULL)
}

/// Whether `listing` has a list of values, and `judge` refuses all those of these `types`.
fn refuses_all_listed(judge: &Merged, listing: &Merged, types: Types) -> bool {
    match listed_values(listing, types) {
        Some(values) => !values.iter().any(|value| accepts(judge, value)),
        None => false,
    }
}

/// Whether some required field keeps two objects apart.
fn are_objects_disjoint<'a>(
    own: &Merged<'a>,
    other: &Merged<'a>,
    mode: CompareMode,
    depth: usize,
) -> bool {
    if depth == 0 {
        return false;
    }
    if mode != CompareMode::Exact
        && required_names(other).any(|name| is_unknown_to_sender(own, other, name))
    {
        return true;
    }

    for name in required_names(other).chain(required_names(own)) {
        let own_field = own.graph.merge(&field_schemas(own, name));
        let other_field = other.graph.merge(&field_schemas(other, name));
        if are_disjoint_within(&own_field, &other_field, Types::ANY, mode, depth - 1) {
            return true;
        }
    }
    false
}

/// Returns the names in each `required` of `merged`. A name may occur more than once.
pub fn required_names<'a>(merged: &Merged<'a>) -> impl Iterator<Item = &'a str> {
    merged
        .objects()
        .flat_map(|rules| rules.required.keys().copied())
}

fn extents_overlap(a: CountRange, b: CountRange) -> bool {
    let both = a.intersect(b);
    both.max.is_none_or(|max| max >= both.min)
}

/// Whether every number of `upper` is greater than every number of `lower`.
fn lies_above(upper: &Merged, lower: &Merged) -> bool {
    match (upper.minimum(), lower.maximum()) {
        (Some(minimum), Some(maximum)) => leave_no_number(minimum, maximum),
        _ => false,
    }
}

fn leave_no_number(minimum: Bound, maximum: Bound) -> bool {
    minimum.value > maximum.value
        || (minimum.value == maximum.value && (minimum.exclusive || maximum.exclusive))
}
