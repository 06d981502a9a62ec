//! Lists the choices of a `oneOf` or `anyOf`, and gives each a title and a name for its anchor.

use crate::diagnostic::{Code, Diagnostic};
use crate::example::discriminator_value;
use crate::labels::Phrase;
use crate::limits;
use crate::model::GroupMembership;
use crate::resolve::context::Context;
use crate::resolve::value_type::{ChoiceList, ValueType};
use crate::schema::{Merged, SchemaGraph, SchemaId, Types};
use crate::util::value::unquoted;

/// How many other choices are checked to see whether a property tells a choice from them.
const MAX_COMPARED_CHOICES: usize = 8;
/// Once a definition has this many fields, it lists no further choice. Each choice repeats the
/// fields that all choices share.
pub const MAX_DEFINITION_FIELDS: usize = 50_000;

/// One choice of a `oneOf` or `anyOf`.
pub struct ListedChoice {
    pub id: SchemaId,
    /// Whether the choice belongs to a `oneOf`.
    pub exclusive: bool,
    pub group: GroupMembership,
    pub title: String,
    /// The text that the anchor is made from. Unlike the title, it does not depend on a label.
    pub anchor_name: String,
}

/// Returns the choices of `value_type` that are listed one by one, in the author's order.
pub fn choices<'a>(context: &Context<'a>, value_type: &ValueType<'a>) -> Vec<ListedChoice> {
    choices_from_part(context, value_type, 0)
}

/// Like [`choices`], but skips those of the merged parts before the position `first_part`.
pub fn choices_from_part<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    first_part: usize,
) -> Vec<ListedChoice> {
    let lists = value_type
        .listed_choice_lists()
        .filter(|list| list.part >= first_part);

    let mut choices = Vec::new();
    for (group, list) in lists.enumerate() {
        if let Some(first_left_out) = list.choices.get(limits::CHOICES) {
            warn_of_too_many_choices(context, *first_left_out);
        }
        for (position, &id) in list.choices.iter().take(limits::CHOICES).enumerate() {
            let group_label = match position {
                0 => Some(heading_label(group, &list)),
                _ => None,
            };
            let names = choice_names(context, &value_type.merged, &list, id, choices.len() + 1);
            choices.push(ListedChoice {
                id,
                exclusive: list.exclusive,
                group: GroupMembership { group, group_label },
                title: names.title,
                anchor_name: names.anchor_name,
            });
        }
    }
    choices
}

pub fn warn_of_too_many_choices(context: &Context, first_left_out: SchemaId) {
    let message = format!(
        "these choices go past the limit of {} for one object, or {MAX_DEFINITION_FIELDS} fields in all",
        limits::CHOICES
    );
    let warning = Diagnostic::warning(Code::LimitExceeded, message)
        .at(context.graph.get(first_left_out).place.location())
        .help("this choice and those after it are not listed");
    context.warn(warning);
}

/// The key of the label that heads `list`, which is at position `group` among a value's lists.
fn heading_label(group: usize, list: &ChoiceList) -> &'static str {
    match (group, list.exclusive) {
        (0, true) => "one_of",
        (0, false) => "any_of",
        (_, true) => "and_one_of",
        (_, false) => "and_any_of",
    }
}

/// What a choice is called on the page and in its anchor.
struct ChoiceNames {
    title: String,
    anchor_name: String,
}

/// A property that can have only one value.
struct ConstantProperty<'a> {
    name: &'a str,
    value: String,
}

/// Names the choice `id` of `list`.
///
/// The title is the name of a named type, else the author's, else the value that selects the choice, else the name of the
/// definition that it refers to, else its type, else "Option `number`".
fn choice_names<'a>(
    context: &Context<'a>,
    parent: &Merged<'a>,
    list: &ChoiceList,
    id: SchemaId,
    number: usize,
) -> ChoiceNames {
    let graph = context.graph;
    let value_type = ValueType::new(graph, &[id]);
    let named = context.project.catalog.named_types.of_value(&value_type);
    let type_name = named.map(|named| named.name);
    if let Some(title) = type_name.or(authored_title(context, id)) {
        return ChoiceNames {
            title: title.to_owned(),
            anchor_name: title.to_owned(),
        };
    }

    let definition_name = referenced_name(graph, id);
    let constant = only_value(&value_type.merged)
        .filter(|text| !text.is_empty() && !text.starts_with(['{', '[']));
    let properties = constant_properties(&value_type.merged);
    let type_label = match value_type.types() {
        Types::OBJECT | Types::ANY => None,
        _ => Some(value_type.label(context.labels, &value_type.layers(), None)),
    };

    let title = discriminator_value(graph, parent, id)
        .or(constant.as_deref())
        .or_else(|| distinguishing_value(graph, list, id, &properties))
        .or(definition_name)
        .or(type_label.as_deref());
    let title = match title {
        Some(title) => title.to_owned(),
        None => context
            .labels
            .format(Phrase::Option, &[&number.to_string()]),
    };

    let anchor_name = definition_name
        .or(constant.as_deref())
        .or(properties.first().map(|property| property.value.as_str()))
        .or(type_label.as_deref());
    let anchor_name = match anchor_name {
        Some(name) => name.to_owned(),
        None => format!("Option {number}"),
    };
    ChoiceNames { title, anchor_name }
}

/// The title of the section that the choice `id` is, else the title of its schema.
pub fn authored_title<'a>(context: &Context<'a>, id: SchemaId) -> Option<&'a str> {
    let graph = context.graph;
    match context.project.catalog.entry_of(graph, &[id]) {
        Some(entry) => Some(&entry.title),
        None => graph.aliases(id).find_map(|alias| graph.get(alias).title),
    }
}

/// The name of the schema that `id` refers to, if it is a reference.
fn referenced_name<'a>(graph: SchemaGraph<'a>, id: SchemaId) -> Option<&'a str> {
    let origin = graph.origin(id);
    let is_reference = graph
        .aliases(id)
        .any(|alias| graph.get(alias).reference.is_some() && alias != origin);
    if is_reference {
        Some(graph.get(origin).place.name)
    } else {
        None
    }
}

/// The value of the first of `properties` that tells the choice `id` from another in `list`.
fn distinguishing_value<'p>(
    graph: SchemaGraph,
    list: &ChoiceList,
    id: SchemaId,
    properties: &'p [ConstantProperty],
) -> Option<&'p str> {
    for property in properties {
        let others = list.choices.iter().filter(|other| **other != id);
        for &other in others.take(MAX_COMPARED_CHOICES) {
            let schemas = graph.merge(&[other]).property_schemas(property.name);
            if only_value(&graph.merge(&schemas)).as_ref() != Some(&property.value) {
                return Some(&property.value);
            }
        }
    }
    None
}

/// The text of the value that `merged` allows, if it allows exactly one.
fn only_value(merged: &Merged) -> Option<String> {
    match merged.allowed_values().as_deref() {
        Some([only]) => Some(unquoted(only)),
        _ => None,
    }
}

fn constant_properties<'a>(merged: &Merged<'a>) -> Vec<ConstantProperty<'a>> {
    let mut constants = Vec::new();
    for (name, property) in merged.properties() {
        if let Some(value) = only_value(&merged.graph.merge(&property.schemas)) {
            constants.push(ConstantProperty { name, value });
        }
    }
    constants
}
