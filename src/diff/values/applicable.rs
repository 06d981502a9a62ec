//! Which schemas apply to a value, to a field or to an item, as far as that can be told without seeing the value.

use indexmap::IndexSet;
use serde_json::Value;

use crate::schema::{Merged, ObjectRules, Schema, SchemaId, SchemaIds, json_equal};

/// The most schemas whose branches [`with_branches`] follows.
const MAX_BRANCHES: usize = 2_000;

/// What to do with a schema that may or may not apply. To miss no refusal, `from` is read laxly and `to` strictly.
#[derive(Clone, Copy, PartialEq)]
pub enum Approximation {
    /// The schema is included.
    Strict,
    /// The schema is left out.
    Lax,
}

/// Returns the schemas that may apply to the same value as `merged`: its parts, its choices and conditions, and
/// whatever these bring in.
pub fn with_branches<'a>(merged: &Merged<'a>) -> Vec<&'a Schema<'a>> {
    let mut reached: IndexSet<_> = merged.parts.iter().map(|part| part.id).collect();
    for next in 0..MAX_BRANCHES {
        let Some(&id) = reached.get_index(next) else {
            break;
        };
        reached.extend(merged.graph.get(id).in_place_subschemas());
    }
    reached.into_iter().map(|id| merged.graph.get(id)).collect()
}

/// Returns the rules for objects among [`with_branches`].
pub fn object_rules_with_branches<'a>(
    merged: &Merged<'a>,
) -> impl Iterator<Item = &'a ObjectRules<'a>> {
    with_branches(merged)
        .into_iter()
        .filter_map(|schema| schema.object.as_deref())
}

/// Whether `name` is a field of the `receiver` that the `sender` knows nothing of, and so never sends.
pub fn is_unknown_to_sender(sender: &Merged, receiver: &Merged, name: &str) -> bool {
    receiver.declares(name) && !knows_field(sender, name)
}

/// Whether some keyword of `merged` names the field `name` or restricts its value.
fn knows_field(merged: &Merged, name: &str) -> bool {
    if is_named_anywhere(merged, name) && !is_named_only_by_other_choices(merged, name) {
        return true;
    }

    let mut dependent_schemas = merged.logics().flat_map(|logic| &logic.dependent_schemas);
    if dependent_schemas.any(|(trigger, _)| *trigger == name) {
        return true;
    }

    let field = merged.graph.merge(&merged.property_schemas(name));
    field.any(|schema| schema.has_assertions())
}

fn is_named_anywhere(merged: &Merged, name: &str) -> bool {
    object_rules_with_branches(merged).any(|rules| names_field(rules, name))
}

/// Whether the field `name` belongs only to choices that a tag tells apart from the one that `merged` has made.
fn is_named_only_by_other_choices(merged: &Merged, name: &str) -> bool {
    if merged.objects().any(|rules| names_field(rules, name)) {
        return false;
    }

    let is_part = |id: &SchemaId| merged.parts.iter().any(|part| part.id == *id);
    merged
        .schemas()
        .flat_map(Schema::in_place_subschemas)
        .filter(|id| !is_part(id))
        .all(|id| {
            let branch = merged.graph.merge(&[id]);
            !is_named_anywhere(&branch, name)
                || (is_choice(merged, id) && have_different_tags(merged, &branch))
        })
}

fn is_choice(merged: &Merged, id: SchemaId) -> bool {
    merged
        .logics()
        .any(|logic| logic.one_of.contains(&id) || logic.any_of.contains(&id))
}

fn have_different_tags(own: &Merged, other: &Merged) -> bool {
    own.properties().into_keys().any(
        |name| match (tag_value(own, name), tag_value(other, name)) {
            (Some(own_tag), Some(other_tag)) => !json_equal(own_tag, other_tag),
            _ => false,
        },
    )
}

/// Returns the value of the field `name`, if it can have only one.
pub fn tag_value<'a>(object: &Merged<'a>, name: &str) -> Option<&'a Value> {
    let field = object.graph.merge(&object.property_schemas(name));
    match field.allowed_values().as_deref() {
        Some([only]) => Some(only),
        _ => None,
    }
}

fn names_field(rules: &ObjectRules, name: &str) -> bool {
    rules.properties.contains_key(name)
        || rules.required.contains_key(name)
        || rules
            .dependent_required
            .iter()
            .any(|(trigger, needed)| *trigger == name || needed.contains(&name))
}

/// Whether `unevaluatedProperties`, if there is any, simply applies to each name that no part of `merged` knows.
///
/// That is not so beside choices and conditions, or where it cannot see the properties of some other part.
pub fn has_simple_unevaluated_properties(merged: &Merged) -> bool {
    for (position, part) in merged.parts.iter().enumerate() {
        let rules = part.schema.object.as_deref();
        if rules.is_none_or(|rules| rules.unevaluated.is_none()) {
            continue;
        }

        let before = &merged.parts[..position];
        let after = &merged.parts[part.end..];
        let mut unseen_parts = before.iter().chain(after);
        if merged.any(|schema| schema.has_branches())
            || unseen_parts.any(|other| other.schema.object.is_some())
        {
            return false;
        }
    }
    true
}

/// Returns the schemas that surely apply to the field `name`.
pub fn field_schemas(merged: &Merged, name: &str) -> SchemaIds {
    let mut schemas = merged.property_schemas(name);
    if !has_simple_unevaluated_properties(merged) {
        schemas.retain(|id| merged.objects().all(|rules| rules.unevaluated != Some(*id)));
    }
    schemas
}

/// Returns the schemas of an undeclared field whose name matches `pattern`, or matches no pattern if that is `None`.
///
/// Whether such a name matches another pattern too is not known, which is where `approximation` comes in.
pub fn undeclared_field_schemas(
    merged: &Merged,
    pattern: Option<&str>,
    approximation: Approximation,
) -> SchemaIds {
    let matches_no_other_pattern = approximation == Approximation::Strict || pattern.is_none();

    let mut schemas = SchemaIds::new();
    for rules in merged.objects() {
        let same_pattern = rules
            .patterns
            .iter()
            .find(|(known, _)| Some(known.source.as_str()) == pattern);
        if let Some((_, id)) = same_pattern {
            schemas.push(*id);
        } else if let Some(additional) = rules.additional
            && (matches_no_other_pattern || rules.patterns.is_empty())
        {
            schemas.push(additional);
        }
    }

    let is_unevaluated = schemas.is_empty()
        && (matches_no_other_pattern || merged.objects().all(|rules| rules.patterns.is_empty()));
    if is_unevaluated && has_simple_unevaluated_properties(merged) {
        schemas.extend(merged.objects().filter_map(|rules| rules.unevaluated));
    }
    schemas
}

/// Something that evaluates fields, and so hides them from `unevaluatedProperties`.
#[derive(PartialEq, Eq, Hash)]
pub enum FieldEvaluator<'a> {
    /// A key of `properties` or of `patternProperties`.
    Key(&'a str),
    AdditionalProperties,
}

/// Returns all that may evaluate a field of `merged`, in its own parts or in a branch that is still open.
pub fn field_evaluators<'a>(merged: &Merged<'a>) -> IndexSet<FieldEvaluator<'a>> {
    let mut schemas: Vec<_> = merged.schemas().collect();
    for id in open_branches(merged) {
        schemas.extend(with_branches(&merged.graph.merge(&[id])));
    }

    let mut evaluators = IndexSet::new();
    for rules in schemas.iter().filter_map(|schema| schema.object.as_deref()) {
        for name in rules.properties.keys() {
            evaluators.insert(FieldEvaluator::Key(name));
        }
        for (pattern, _) in &rules.patterns {
            evaluators.insert(FieldEvaluator::Key(&pattern.source));
        }
        if rules.additional.is_some() {
            evaluators.insert(FieldEvaluator::AdditionalProperties);
        }
    }
    evaluators
}

/// Returns the conditions of `merged` with their cases, and the choices of each group in which none is chosen yet.
fn open_branches(merged: &Merged) -> Vec<SchemaId> {
    let mut branches = Vec::new();
    for logic in merged.logics() {
        for group in [&logic.one_of, &logic.any_of] {
            if merged.chosen(group).is_none() {
                branches.extend(group);
            }
        }
        if let Some(condition) = logic.condition {
            branches.push(condition);
        }
        branches.extend(logic.conditional_schemas());
    }
    branches
}

/// Whether the position of an item is all that decides if `unevaluatedItems` applies to it.
pub fn has_simple_unevaluated_items(merged: &Merged) -> bool {
    let mut array_rules = with_branches(merged)
        .into_iter()
        .filter_map(|schema| schema.array.as_deref());
    let Some(first) = array_rules.next() else {
        return true;
    };
    first.contains.is_none() && array_rules.next().is_none()
}

/// Returns the schemas of the item at `position`. `approximation` decides on an `unevaluatedItems` that may not apply.
pub fn item_schemas(merged: &Merged, position: usize, approximation: Approximation) -> SchemaIds {
    let includes_unevaluated =
        approximation == Approximation::Strict || has_simple_unevaluated_items(merged);

    let mut schemas = SchemaIds::new();
    for rules in merged.arrays() {
        if let Some(id) = rules.item_schema(position) {
            schemas.push(id);
        } else if includes_unevaluated && let Some(id) = rules.unevaluated {
            schemas.push(id);
        }
    }
    schemas
}
