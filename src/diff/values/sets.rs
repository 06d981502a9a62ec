//! Schemas as sets of values: their types, their members where these are few, and whether two have any in common.

use indexmap::IndexSet;
use serde_json::Value;

use super::objects::sure_schemas;
use crate::schema::{Bound, Decimal, Extent, Merged, SchemaId, SchemaIds, Types, Validator};

/// How far choices in choices, and fields in fields, are looked into.
const DEPTH: usize = 3;
/// A range with no more whole numbers than this is as good as a list of them.
const FEW_NUMBERS: i128 = 200;
const MOST_BRANCHES: usize = 2_000;

pub fn accepts(merged: &Merged, value: &Value) -> bool {
    let outermost = std::iter::successors(merged.parts.first(), |part| merged.parts.get(part.end));
    let mut validator = Validator::new(merged.graph);
    validator.check_formats = true;
    validator.accepts(&outermost.map(|part| part.id).collect::<SchemaIds>(), value)
}

/// No value of another type is valid.
pub fn possible_types(merged: &Merged) -> Types {
    let of_values = |merged: &Merged| {
        let is_whole = merged
            .scalars()
            .any(|rules| rules.multiple_of.is_some_and(Decimal::is_whole));
        let listed = merged.allowed_values().map(|all| {
            all.into_iter()
                .fold(Types::NONE, |types, one| types | Types::of(one))
        });
        let types = (merged.types() & listed.unwrap_or(Types::ANY)).without(if is_whole {
            Types::FRACTION
        } else {
            Types::NONE
        });
        if merged.is_never() {
            Types::NONE
        } else {
            types
        }
    };
    let null = if accepts(merged, &Value::Null) {
        Types::NULL
    } else {
        Types::NONE
    };
    through_choices(merged, &of_values, DEPTH).without(Types::NULL) | null
}

/// The types that the author evidently means.
pub fn likely_types(merged: &Merged) -> Types {
    let is_nullable = merged.any(|schema| schema.nullable);
    through_choices(merged, &|merged| merged.likely_types(), DEPTH)
        | if is_nullable {
            Types::NULL
        } else {
            Types::NONE
        }
}

fn through_choices(merged: &Merged, own: &dyn Fn(&Merged) -> Types, depth: usize) -> Types {
    let groups = merged
        .logics()
        .flat_map(|logic| [&logic.one_of, &logic.any_of])
        .filter(|group| depth > 0 && !group.is_empty());
    let of_choice = |id: &SchemaId| through_choices(&merged.graph.merge(&[*id]), own, depth - 1);
    groups.fold(own(merged), |types, group| {
        types
            & group
                .iter()
                .map(of_choice)
                .fold(Types::NONE, |all, one| all | one)
    })
}

/// All the values of these `types`, where there is a list of them, or `counts_ranges` and a short range.
pub fn values(merged: &Merged, types: Types, counts_ranges: bool) -> Option<Vec<Value>> {
    let in_a_range = || {
        let [least, most] =
            [merged.minimum()?, merged.maximum()?].map(|bound| bound.value.in_units(0));
        let (least, most) = least
            .zip(most)
            .filter(|(least, most)| most.saturating_sub(*least) < FEW_NUMBERS)?;
        (counts_ranges && types == Types::INTEGER).then(|| {
            (least..=most)
                .map(|number| Decimal::new(number, 0).to_value())
                .collect()
        })
    };
    let mut values: Vec<Value> = merged
        .allowed_values()
        .map(|all| all.into_iter().cloned().collect())
        .or_else(in_a_range)?;
    values.retain(|value| {
        types & Types::of(value) != Types::NONE
            && (Types::of(value) != Types::NUMBER || types.has(Types::FRACTION))
    });
    values.retain(|value| accepts(merged, value));
    Some(values)
}

/// The schemas that may apply to the same value as `merged`: its choices, conditions and what these merge.
pub fn with_branches<'a>(merged: &Merged<'a>) -> Vec<&'a crate::schema::Schema<'a>> {
    let (mut reached, mut next): (IndexSet<_>, _) =
        (merged.parts.iter().map(|part| part.id).collect(), 0);
    while let Some(&id) = reached.get_index(next).filter(|_| next < MOST_BRANCHES) {
        reached.extend(merged.graph.get(id).in_place());
        next += 1;
    }
    reached.into_iter().map(|id| merged.graph.get(id)).collect()
}

/// Whether `name` is a field of the `receiver` that the `sender` knows nothing of, and so never uses.
pub fn is_unknown_to(sender: &Merged, receiver: &Merged, name: &str) -> bool {
    receiver.declares(name) && !may_send(sender, name)
}

fn may_send(merged: &Merged, name: &str) -> bool {
    let is_named = with_branches(merged)
        .into_iter()
        .filter_map(|schema| schema.object.as_deref())
        .any(|rules| {
            rules.properties.contains_key(name)
                || rules.required.contains_key(name)
                || rules
                    .dependent_required
                    .iter()
                    .any(|(key, needed)| *key == name || needed.contains(&name))
        });
    let has_a_schema_depend_on_it = || {
        merged
            .logics()
            .flat_map(|logic| &logic.dependent_schemas)
            .any(|(key, _)| *key == name)
    };
    is_named
        || has_a_schema_depend_on_it()
        || merged
            .graph
            .merge(&merged.property_schemas(name))
            .any(|schema| schema.asserts())
}

/// Whether surely no value of these `types` fits both. With `only_named`, `own` uses no field that it does not name.
pub fn are_disjoint(own: &Merged, other: &Merged, types: Types, only_named: bool) -> bool {
    Disjointness { only_named }.holds(own, other, types, DEPTH)
}

struct Disjointness {
    only_named: bool,
}

impl Disjointness {
    fn holds(&self, own: &Merged, other: &Merged, types: Types, depth: usize) -> bool {
        let shared = types & possible_types(own) & possible_types(other);
        let none_fits = |listing: &Merged, judge: &Merged| {
            values(listing, shared, false)
                .is_some_and(|values| !values.iter().any(|value| accepts(judge, value)))
        };
        let is_apart = |one: Types| match one {
            _ if shared & one == Types::NONE => true,
            Types::OBJECT => depth > 0 && self.objects(own, other, depth),
            Types::ARRAY => do_not_meet(own.item_count(), other.item_count()),
            Types::STRING => do_not_meet(own.length(), other.length()),
            Types::NUMBER => {
                lies_above(own.minimum(), other.maximum())
                    || lies_above(other.minimum(), own.maximum())
            }
            _ => false,
        };
        let kinds = [
            Types::OBJECT,
            Types::ARRAY,
            Types::STRING,
            Types::NUMBER,
            Types::BOOLEAN | Types::NULL,
        ];
        (!shared.has(Types::NULL) && (none_fits(own, other) || none_fits(other, own)))
            || kinds.into_iter().all(is_apart)
    }

    fn objects(&self, own: &Merged, other: &Merged, depth: usize) -> bool {
        let required = |merged: &Merged| {
            merged
                .objects()
                .flat_map(|rules| rules.required.keys().map(|name| (*name).to_owned()))
                .collect::<Vec<_>>()
        };
        let differ_in = |name: &String| {
            let (own, other) = (
                own.graph.merge(&sure_schemas(own, name)),
                other.graph.merge(&sure_schemas(other, name)),
            );
            self.holds(&own, &other, Types::ANY, depth - 1)
        };
        let needed = required(other);
        (self.only_named && needed.iter().any(|name| is_unknown_to(own, other, name)))
            || needed.iter().chain(&required(own)).any(differ_in)
    }
}

fn do_not_meet(a: Extent, b: Extent) -> bool {
    let both = a.intersect(b);
    both.max.is_some_and(|max| max < both.min)
}

fn lies_above(least: Option<Bound>, most: Option<Bound>) -> bool {
    least.zip(most).is_some_and(|(least, most)| {
        least.value > most.value
            || (least.value == most.value && (least.exclusive || most.exclusive))
    })
}
