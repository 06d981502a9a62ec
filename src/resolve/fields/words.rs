//! What is said of a field: its description and its constraints.

use super::explain::Explainer;
use super::plans::FieldPlan;
use crate::model::Field;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::Merged;

pub fn constraints<'a>(context: &Context<'a>, value_type: &ValueType<'a>, layers: &[ValueType<'a>]) -> Vec<String> {
    let of = |value_type: &ValueType<'a>| {
        let says_anything = value_type
            .merged
            .any(|schema| schema.scalar.is_some() || schema.has_structure() || schema.default.is_some());
        let is_whole = value_type.merged.dangling().is_none() && !value_type.merged.truncated;
        if says_anything || !is_whole { Explainer::new(context.graph).constraints(value_type) } else { Vec::new() }
    };
    let of_items = layers.iter().flat_map(of).map(|sentence| {
        let mut letters = sentence.chars();
        format!(
            "Each item: {}{}",
            letters.next().map(|first| first.to_ascii_lowercase()).unwrap_or_default(),
            letters.as_str()
        )
    });
    let hole = context.examples.search.has_failed(&value_type.schemas).then(|| "No valid example was found".to_owned());
    of(value_type).into_iter().chain(of_items).chain(hole).collect()
}

/// The outermost description, else a title that says more than the name.
pub fn describe<'v, 'a: 'v>(
    each_merged: impl Iterator<Item = &'v Merged<'a>> + Clone,
    plan: &FieldPlan,
) -> Option<&'a str> {
    let title = || {
        let title = each_merged.clone().next()?.first(|schema| schema.title)?;
        (crate::text::words(title) != crate::text::words(&plan.name)).then_some(title)
    };
    each_merged.clone().find_map(|merged| merged.first(|schema| schema.description)).or_else(title)
}

/// "unique id of app, or unique name of app", for a field that is only a choice between plain values.
pub fn description_of_choices(field: &Field) -> Option<String> {
    let choices = || field.one_of.iter().chain(&field.any_of);
    let is_short = |text: &&str| text.len() < 100 && !text.contains('\n');
    let each: Option<Vec<_>> = choices()
        .map(|choice| choice.description.as_deref().filter(is_short).filter(|_| choice.children().next().is_none()))
        .collect();
    each.filter(|each| (2..=4).contains(&each.len()))
        .map(|each| each.iter().map(|text| text.trim_end_matches('.')).collect::<Vec<_>>().join(", or "))
}
