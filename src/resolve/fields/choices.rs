//! Which choices are listed, and what each is called.

use crate::diagnostic::{Code, Diagnostic};
use crate::example::discriminator_value;
use crate::labels::Phrase;
use crate::limits;
use crate::model;
use crate::resolve::context::Context;
use crate::resolve::value_type::{ChoiceGroup, ValueType};
use crate::schema::{Merged, SchemaId, Types};
use crate::util::value::plain;

/// Rivals that are looked at to see whether a property tells a choice from them.
const MOST_RIVALS: usize = 8;
/// Fields in one definition, past which no further choice is listed: each choice repeats the shared ones.
pub const MOST_FIELDS: usize = 50_000;

/// The choices within the limit.
fn listed_choices<'c>(context: &Context, choices: &'c [SchemaId]) -> &'c [SchemaId] {
    let (listed, rest) = choices.split_at(choices.len().min(limits::CHOICES));
    rest.first().inspect(|id| too_many_choices(context, **id));
    listed
}

pub fn too_many_choices(context: &Context, first_left_out: SchemaId) {
    let message = format!(
        "these choices go past the limit of {} for one object, or {MOST_FIELDS} fields in all",
        limits::CHOICES
    );
    let warning = Diagnostic::warning(Code::LimitExceeded, message).at(context
        .graph
        .get(first_left_out)
        .place
        .location());
    context.warn(warning.help("this choice and those after it are not listed"));
}

/// One choice of a value.
pub struct Choice {
    pub id: SchemaId,
    pub exclusive: bool,
    pub group: model::ChoiceGroup,
    pub title: String,
    /// What its anchor is made from. Unlike the title, it depends on no label.
    pub name: String,
}

/// The choices of `value_type` that are listed one by one, in the author's order, from its part `first_part` on.
pub fn choices<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    first_part: usize,
) -> Vec<Choice> {
    let mut all = Vec::new();
    for (number, group) in value_type
        .listed_groups()
        .filter(|group| group.part >= first_part)
        .enumerate()
    {
        for (position, id) in listed_choices(context, &group.choices)
            .iter()
            .copied()
            .enumerate()
        {
            let group_label = (position == 0).then(|| heading(number, group.exclusive));
            let (title, name) =
                title_and_name(context, &value_type.merged, &group, id, all.len() + 1);
            all.push(Choice {
                id,
                exclusive: group.exclusive,
                group: model::ChoiceGroup {
                    group: number,
                    group_label,
                },
                title,
                name,
            });
        }
    }
    all
}

fn heading(number: usize, exclusive: bool) -> &'static str {
    match (number, exclusive) {
        (0, true) => "one_of",
        (0, false) => "any_of",
        (_, true) => "and_one_of",
        (_, false) => "and_any_of",
    }
}

/// The title is its own, else the value that selects it, else the name that it is referred to by, else its type.
fn title_and_name<'a>(
    context: &Context<'a>,
    parent: &Merged<'a>,
    group: &ChoiceGroup,
    id: SchemaId,
    number: usize,
) -> (String, String) {
    let (graph, catalog, labels) = (context.graph, context.project.catalog, context.labels);
    let section = catalog
        .section_of(graph, &[id])
        .map(|position| catalog.entries[position].title.as_str());
    if let Some(title) = section.or_else(|| graph.aliases(id).find_map(|id| graph.get(id).title)) {
        return (title.to_owned(), title.to_owned());
    }
    let (value_type, origin) = (ValueType::new(graph, &[id]), graph.origin(id));
    let is_referred_to = graph
        .aliases(id)
        .any(|id| graph.get(id).reference.is_some() && id != origin);
    let referred_to = is_referred_to.then(|| graph.get(origin).place.name.to_owned());
    let constant = only_value(&value_type.merged)
        .filter(|text| !text.is_empty() && !text.starts_with(['{', '[']));
    let constants = constant_properties(&value_type.merged);
    let by_type = match value_type.types() {
        Types::OBJECT | Types::ANY => None,
        _ => Some(value_type.label(labels, &value_type.layers(), None)),
    };

    let is_telling = |(name, value): &&(&str, String)| {
        let mut rivals = group
            .choices
            .iter()
            .filter(|rival| **rival != id)
            .take(MOST_RIVALS);
        rivals.any(|rival| {
            only_value(&graph.merge(&graph.merge(&[*rival]).property_schemas(name))).as_ref()
                != Some(value)
        })
    };
    let tag = discriminator_value(graph, parent, id).map(str::to_owned);
    let tag = tag.or(constant.clone()).or_else(|| {
        constants
            .iter()
            .find(is_telling)
            .map(|(_, value)| value.clone())
    });
    let title = tag
        .or(referred_to.clone())
        .or(by_type.clone())
        .unwrap_or_else(|| labels.say(Phrase::Option, &[&number.to_string()]));
    let name = referred_to
        .or(constant)
        .or(constants.into_iter().next().map(|(_, value)| value))
        .or(by_type);
    (title, name.unwrap_or_else(|| format!("Option {number}")))
}

fn only_value(merged: &Merged) -> Option<String> {
    merged
        .allowed_values()
        .filter(|values| values.len() == 1)
        .map(|values| plain(values[0]))
}

/// The properties that can have only one value, with that value.
fn constant_properties<'a>(merged: &Merged<'a>) -> Vec<(&'a str, String)> {
    let properties = merged.properties().into_iter();
    properties
        .filter_map(|(name, property)| {
            Some((name, only_value(&merged.graph.merge(&property.schemas))?))
        })
        .collect()
}
