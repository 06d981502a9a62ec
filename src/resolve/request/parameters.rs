//! Describes the parameters in a request's URL, and sorts all its parameters for the model.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::href::BoundHref;
use super::paging::is_paging;
use super::url_parts::UrlParts;
use crate::example::{has_authored_value, is_deprecated};
use crate::labels::Phrase;
use crate::model::{Field, Parameter, ParameterPlace, Parameters, QueryPart};
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::field_cache::StandaloneField;
use crate::resolve::fields::{FEW_OPTIONAL, FieldDescriber, ParameterGroup, anchor_step};
use crate::resolve::wire::style;
use crate::schema::{Link, SchemaGraph, SchemaId};
use crate::util::media_type::{URL_ENCODED, has_essence};
use crate::util::text::{UniqueNames, capitalize};

/// Returns a field for each distinct variable of `href`.
pub fn variable_fields(
    describer: &FieldDescriber,
    href: &mut BoundHref,
    endpoint_id: &str,
) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut seen = FxHashSet::default();
    let mut anchors = UniqueNames::default();
    for binding in href.bindings_mut() {
        if !seen.insert((binding.place, binding.listed_as.clone())) {
            continue;
        }

        let step = anchor_step(&binding.listed_as);
        let anchor = anchors.claim(
            &format!("{endpoint_id}--{}.{step}", binding.place.name()),
            "-",
        );
        let variable = StandaloneField {
            name: binding.listed_as.clone(),
            place: binding.place,
            schemas: binding.schemas.clone(),
            required: binding.required,
        };
        fields.push(describer.standalone_field(variable, &anchor, &binding.value));
    }
    fields
}

/// Leaves optional variables out of the example URL if they are deprecated, or if there are many
/// and their values are generated.
pub fn omit_needless_variables(graph: SchemaGraph, href: &mut BoundHref) {
    let optional: Vec<_> = href
        .bindings_mut()
        .filter(|binding| !binding.required)
        .collect();
    let are_many = optional.len() > FEW_OPTIONAL;
    for binding in optional {
        let is_clutter = are_many && !has_authored_value(graph, &binding.schemas);
        if is_clutter || is_deprecated(graph, &binding.schemas) {
            binding.value = Value::Null;
        }
    }
}

/// Returns the schemas whose properties may go into the query.
pub fn query_schemas(graph: SchemaGraph, planned: &PlannedEndpoint) -> Vec<SchemaId> {
    let link = planned.link;
    if link.is_explicit {
        let has_pairs =
            |id: &SchemaId| !is_one_document(graph, *id) && !graph.get(*id).is_withheld();
        return link.query.into_iter().filter(has_pairs).collect();
    }

    // A request without a body sends the link's `schema` in its query.
    let form = match planned.method.as_str() {
        "GET" | "HEAD" => link.schema,
        _ => None,
    };
    [link.href_schema, link.query, form]
        .into_iter()
        .flatten()
        .filter(|&id| !graph.merge(&[id]).is_never() && !graph.get(id).is_withheld())
        .collect()
}

/// Whether the schema `id` describes a query that is one document, such as JSON, and not pairs.
pub fn is_one_document(graph: SchemaGraph, id: SchemaId) -> bool {
    let stated = graph.get(id).serialization.as_ref();
    stated
        .and_then(|stated| stated.media_type)
        .is_some_and(|media_type| !has_essence(media_type, URL_ENCODED))
}

/// Returns the names that the `href` has taken, so that no further query parameter has them.
fn names_in_href(link: &Link, href: &mut BoundHref) -> FxHashSet<String> {
    let mut names = FxHashSet::default();
    if link.is_explicit {
        let in_query = href
            .bindings_mut()
            .filter(|binding| binding.place == ParameterPlace::Query);
        names.extend(in_query.map(|binding| binding.listed_as.clone()));
        return names;
    }

    names.extend(link.variable_names().map(str::to_owned));
    for binding in href.bindings_mut() {
        names.insert(binding.source_name().to_owned());
        names.insert(binding.listed_as.clone());
    }
    names
}

/// Describes the query parameters that the `href` does not name.
pub fn query_parameters(
    context: &Context,
    describer: &FieldDescriber,
    planned: &PlannedEndpoint,
    href: &mut BoundHref,
) -> ParameterGroup {
    let link = planned.link;
    let mut taken_names = names_in_href(link, href);

    let mut query = ParameterGroup::default();
    for (position, schema) in query_schemas(context.graph, planned)
        .into_iter()
        .enumerate()
    {
        let id = match position {
            0 => format!("{}--search", planned.id),
            _ => format!("{}--search-{}", planned.id, position + 1),
        };
        let mut group =
            describer.flat_parameters(&[schema], &id, ParameterPlace::Query, &link.required);

        // Only an author's example may send parameters that the schema does not declare.
        if !has_authored_value(context.graph, &[schema]) {
            let declared: FxHashSet<_> = group.fields.iter().map(|field| &field.name).collect();
            group.values.retain(|name, _| declared.contains(name));
        }
        group.values.retain(|name, _| !taken_names.contains(name));
        group
            .fields
            .retain(|field| !taken_names.contains(&field.name));
        taken_names.extend(group.fields.iter().map(|field| field.name.clone()));

        append_group(&mut query, group);
    }

    // A query is open to parameters from other schemas, whatever one of them says.
    let closed = capitalize(context.labels.phrase(Phrase::Closed));
    query.constraints.retain(|sentence| *sentence != closed);
    query
}

fn append_group(all: &mut ParameterGroup, mut group: ParameterGroup) {
    all.fields.append(&mut group.fields);
    all.values.append(&mut group.values);
    all.constraints.append(&mut group.constraints);
    all.notes.append(&mut group.notes);
    all.description = match (all.description.take(), group.description) {
        (Some(first), Some(second)) => Some(format!("{first}\n\n{second}")),
        (first, second) => first.or(second),
    };
}

/// Adds a parameter to `url` for each one in `query`. Those that the example sends come first.
pub fn add_query_parameters(graph: SchemaGraph, url: &mut UrlParts, query: &ParameterGroup) {
    let fields_by_name: FxHashMap<_, _> = query
        .fields
        .iter()
        .filter(|field| field.kind.is_none())
        .map(|field| (&field.name, field))
        .collect();
    let field_names = query
        .fields
        .iter()
        .map(|field| &field.name)
        .filter(|name| fields_by_name.contains_key(name));
    let names: IndexSet<_> = query.values.keys().chain(field_names).collect();

    let mut fixed_names = FxHashSet::default();
    for part in &url.query {
        if let QueryPart::Fixed { name, .. } = part {
            fixed_names.insert(name.clone());
        }
    }

    for name in names {
        let field = fields_by_name.get(name);
        let schemas = field.map(|field| field.schemas.clone()).unwrap_or_default();
        let value = query.values.get(name).cloned().unwrap_or_default();
        let merged = graph.merge(&schemas);
        // The `href` may fix the value of a parameter that the link also describes.
        if merged.serialization().is_some() && fixed_names.contains(name) {
            continue;
        }

        let (style, explode) = style::form_defaults(&merged, &value);
        let mut parameter = Parameter {
            style,
            explode,
            required: field.is_some_and(|field| field.required),
            schemas,
            ..Parameter::new(name, ParameterPlace::Query, value)
        };
        style::apply_stated(&merged, &mut parameter);
        url.query.push(QueryPart::Parameter(url.parameters.len()));
        url.parameters.push(parameter);
    }
}

/// Removes the optional paging parameters from `href` and `query`.
pub fn remove_paging(href: &mut BoundHref, query: &mut ParameterGroup) {
    href.retain_query_variables(|binding| binding.required || !is_paging(&binding.listed_as));

    let removed: Vec<_> = query
        .fields
        .extract_if(.., |field| !field.required && is_paging(&field.name))
        .collect();
    query
        .values
        .retain(|name, _| removed.iter().all(|field| field.name != *name));
}

/// Joins the fields of the `href`'s variables and of each place's group, and sorts them by place
/// and by whether they are required.
pub fn collect_parameters(
    variables: Vec<Field>,
    groups: [(ParameterPlace, ParameterGroup); 4],
) -> Parameters {
    let mut parameters = Parameters::default();
    let mut fields = variables;
    for (place, group) in groups {
        fields.extend(group.fields);
        parameters.constraints.extend(group.constraints);
        parameters.notes.extend(group.notes);

        if let Some(description) = group.description {
            // An `hrefSchema` may describe only the variables of the path.
            let describes_path = place == ParameterPlace::Query
                && !fields.is_empty()
                && !has_place(&fields, ParameterPlace::Query);
            let place = if describes_path {
                ParameterPlace::Path
            } else {
                place
            };
            parameters.descriptions.insert(place, description);
        }
    }

    let mut places: BTreeSet<_> = fields.iter().map(|field| field.place).collect();
    places.extend(parameters.descriptions.keys());
    parameters.places = places.into_iter().collect();

    // Fields are large and stay in memory for the whole build, so neither list keeps spare room.
    fields.sort_by_key(|field| field.place);
    let optional_count = fields.iter().filter(|field| !field.required).count();
    parameters.optional.reserve_exact(optional_count);
    parameters
        .optional
        .extend(fields.extract_if(.., |field| !field.required));
    fields.shrink_to_fit();
    parameters.required = fields;

    // A rule such as "at least one of" asks for something, although no one field is required.
    if parameters.constraints.is_empty() {
        for &place in &parameters.places {
            if has_place(&parameters.optional, place) && !has_place(&parameters.required, place) {
                parameters.all_optional.insert(place, true);
            }
        }
    }
    parameters
}

fn has_place(fields: &[Field], place: ParameterPlace) -> bool {
    fields.iter().any(|field| field.place == place)
}
