//! Tells which probes bear on a finding, so that its witness breaks the rule that the finding names and not another.

use std::cmp::Ordering;

use serde_json::Value;

use super::finding::Finding;
use super::{probes, sets};
use crate::diagnostic::Code;
use crate::schema::{CountRange, Decimal, Merged, Types, formats, has_repeats};

/// Whether the probes can break the rule at all. Most formats are not checked, a probe has a largest size, and many
/// different items are hard to make.
pub fn can_be_probed(finding: &Finding, from: &Merged, to: &Merged) -> bool {
    let is_within = |range: CountRange, limit| range.min < limit && range.max.unwrap_or(0) < limit;
    match finding.code {
        Code::FormatChanged => false,
        Code::MinimumChanged | Code::MaximumChanged => {
            !from.arrays().any(|rules| rules.unique)
                && is_within(to.length(), probes::MAX_LENGTH)
                && is_within(to.item_count(), probes::MAX_COUNT)
                && is_within(to.property_count(), probes::MAX_COUNT)
        }
        // A condition may take several fields together to break.
        Code::ConditionChanged => to.objects().next().is_none(),
        _ => true,
    }
}

/// Whether the finding is that `to` needs its field, and not that `to` forbids it.
pub fn is_about_absence(finding: &Finding, to: &Merged) -> bool {
    let Some(name) = &finding.field else {
        return false;
    };
    !to.graph.merge(&to.property_schemas(name)).is_never()
}

/// Whether `probe` breaks the very rule of `to` that the finding is about, as far as that is easy to tell.
pub fn is_relevant(finding: &Finding, probe: &Value, to: &Merged) -> bool {
    if let Some(name) = &finding.field {
        return probe.get(name).is_none() == is_about_absence(finding, to);
    }

    match finding.code {
        Code::TypeChanged => probe.is_null() || !sets::possible_types(to).has(Types::of(probe)),
        Code::MinimumChanged => is_outside_bounds(probe, to, Ordering::Greater),
        Code::MaximumChanged => is_outside_bounds(probe, to, Ordering::Less),
        Code::MultipleChanged => probe.is_number(),
        Code::PatternChanged => probe
            .as_str()
            .is_some_and(|text| breaks_a_pattern(text, to)),
        Code::FormatChanged => probe.as_str().is_some_and(|text| breaks_a_format(text, to)),
        Code::UniqueChanged => probe.as_array().is_some_and(|items| has_repeats(items)),
        Code::OtherFieldsChanged => probe
            .as_object()
            .is_some_and(|members| members.keys().any(|name| !to.declares(name))),
        _ => true,
    }
}

/// Whether `value` breaks a minimum or a maximum of `to`. `valid_side` tells which, as it does for a `Bound`.
fn is_outside_bounds(value: &Value, to: &Merged, valid_side: Ordering) -> bool {
    let is_minimum = valid_side.is_gt();
    let (count, range) = match value {
        Value::Number(number) => {
            let bound = if is_minimum {
                to.minimum()
            } else {
                to.maximum()
            };
            return bound.is_some_and(|bound| !bound.admits(Decimal::of(number), valid_side));
        }
        Value::String(text) => (text.chars().count(), to.length()),
        Value::Array(items) => (items.len(), to.item_count()),
        Value::Object(members) => (members.len(), to.property_count()),
        Value::Null | Value::Bool(_) => return false,
    };

    if is_minimum {
        count < range.min
    } else {
        range.max.is_some_and(|max| count > max)
    }
}

fn breaks_a_pattern(text: &str, to: &Merged) -> bool {
    to.scalars()
        .filter_map(|rules| rules.pattern.as_ref())
        .any(|pattern| pattern.matches(text) == Some(false))
}

fn breaks_a_format(text: &str, to: &Merged) -> bool {
    to.schemas()
        .filter_map(|schema| schema.format)
        .any(|format| !formats::accepts(format, text))
}
