//! Which choices are listed, and what each is called.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{SchemaId, Types};
use crate::value::plain;

/// Fields in one definition, past which no further choice is listed: each choice repeats the shared ones.
pub const MOST_FIELDS: usize = 50_000;

/// The choices within the limit.
pub fn listed_choices<'c>(context: &Context, choices: &'c [SchemaId]) -> &'c [SchemaId] {
    let (listed, rest) = choices.split_at(choices.len().min(limits::CHOICES));
    rest.first().inspect(|id| too_many_choices(context, **id));
    listed
}

pub fn too_many_choices(context: &Context, first_left_out: SchemaId) {
    let message = format!(
        "these choices go past the limit of {} for one object, or {MOST_FIELDS} fields in all",
        limits::CHOICES
    );
    let warning =
        Diagnostic::warning(Code::LimitExceeded, message).at(context.graph.get(first_left_out).place.location());
    context.warn(warning.help("this choice and those after it are not listed"));
}

/// Its title, else the name that it is referred to by, else what tells it from the others.
pub fn choice_title(context: &Context, id: SchemaId, position: usize) -> String {
    let value_type = ValueType::new(context.graph, &[id]);
    let origin = context.graph.origin(id);

    let only_value = |schemas: &[SchemaId]| {
        context.graph.merge(schemas).allowed_values().filter(|values| values.len() == 1).map(|values| plain(values[0]))
    };
    let section = context
        .project
        .catalog
        .section_of(context.graph, &[id])
        .map(|position| context.project.catalog.entries[position].title.clone());
    section
        .or_else(|| context.graph.aliases(id).find_map(|id| context.graph.get(id).title).map(str::to_owned))
        .or_else(|| {
            context
                .graph
                .aliases(id)
                .any(|id| context.graph.get(id).reference.is_some() && id != origin)
                .then(|| context.graph.get(origin).place.name.to_owned())
        })
        .or_else(|| only_value(&[id]).filter(|text| !text.is_empty() && !text.starts_with(['{', '['])))
        .or_else(|| value_type.merged.properties().values().find_map(|property| only_value(&property.schemas)))
        .unwrap_or_else(|| match value_type.types() {
            Types::OBJECT | Types::ANY => format!("Option {}", position + 1),
            _ => value_type.label(&value_type.layers(), None),
        })
}
