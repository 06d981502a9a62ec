//! The parameters in a request's URL.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::address::Address;
use super::paging::is_paging;
use super::route::{Binding, Route};
use crate::example::{has_authored_value, is_deprecated};
use crate::labels::Phrase;
use crate::model::{Field, Parameter, Parameters, Place, QueryPart};
use crate::resolve::catalog::Planned;
use crate::resolve::context::Context;
use crate::resolve::fields::{FEW_OPTIONAL, Fields, Inputs, Lone, anchor_step};
use crate::resolve::wire::style;
use crate::schema::SchemaId;
use crate::util::text::capitalize;

/// The fields of the `href`'s variables. Optional ones that would only clutter the example are left out of it.
pub fn variable_fields(
    context: &Context,
    describer: &Fields,
    route: &mut Route,
    id: &str,
) -> Vec<Field> {
    let optional = route.bindings().filter(|binding| !binding.required).count();
    let mut fields: Vec<Field> = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    let mut anchors = crate::util::text::Names::default();
    for binding in route.bindings() {
        if seen.insert((binding.place.name(), binding.listed_as.clone())) {
            let owner = anchors.claim(
                &format!(
                    "{id}--{}.{}",
                    binding.place.name(),
                    anchor_step(&binding.listed_as)
                ),
                "-",
            );
            let Binding {
                listed_as,
                place,
                schemas,
                required,
                value,
                ..
            } = &*binding;
            let lone = Lone {
                name: listed_as.clone(),
                place: *place,
                schemas: schemas.clone(),
                required: *required,
            };
            fields.push(describer.lone_field(lone, &owner, value));
        }
        let is_clutter =
            || optional > FEW_OPTIONAL && !has_authored_value(context.graph, &binding.schemas);
        if !binding.required && (is_clutter() || is_deprecated(context.graph, &binding.schemas)) {
            binding.value = Value::Null;
        }
    }
    fields
}

/// The schemas whose properties may go into the query.
pub fn query_schemas(context: &Context, planned: &Planned) -> Vec<SchemaId> {
    let link = planned.link;
    let form = link
        .schema
        .filter(|_| matches!(planned.method.as_str(), "GET" | "HEAD"));
    let is_usable = |id: &SchemaId| {
        !context.graph.merge(&[*id]).is_never() && !context.graph.get(*id).is_withheld()
    };
    [link.href_schema, link.query, form]
        .into_iter()
        .flatten()
        .filter(is_usable)
        .collect()
}

/// The query parameters that the `href` does not name.
pub fn query_inputs(
    context: &Context,
    describer: &Fields,
    planned: &Planned,
    route: &mut Route,
) -> Inputs {
    let link = planned.link;

    let mut taken: rustc_hash::FxHashSet<_> = route
        .bindings()
        .flat_map(|binding| [binding.source_name().to_owned(), binding.listed_as.clone()])
        .collect();
    taken.extend(link.variable_names().map(str::to_owned));
    let mut all = Inputs::default();
    // A query is open to parameters of other kinds, whatever one of its schemas says.
    let closed = capitalize(context.labels.word(Phrase::Closed));
    for (position, source) in query_schemas(context, planned).into_iter().enumerate() {
        let id = format!(
            "{}--search{}",
            planned.id,
            if position == 0 {
                String::new()
            } else {
                format!("-{}", position + 1)
            }
        );
        let mut inputs = describer.named_inputs(&[source], &id, Place::Query, &link.required);
        let is_own = |name: &String| !taken.contains(name);
        let has_example = has_authored_value(context.graph, &[source]);
        let declared: rustc_hash::FxHashSet<_> =
            inputs.fields.iter().map(|field| &field.name).collect();
        inputs
            .values
            .retain(|name, _| is_own(name) && (has_example || declared.contains(name)));
        inputs.fields.retain(|field| is_own(&field.name));
        taken.extend(inputs.fields.iter().map(|field| field.name.clone()));
        all.fields.append(&mut inputs.fields);
        all.values.append(&mut inputs.values);
        all.constraints.extend(
            inputs
                .constraints
                .into_iter()
                .filter(|sentence| *sentence != closed),
        );
        all.notes.append(&mut inputs.notes);
        all.description = all
            .description
            .into_iter()
            .chain(inputs.description)
            .reduce(|all, more| format!("{all}\n\n{more}"));
    }
    all
}

/// Adds a parameter to `address` for each of the `query` that the `href` does not name.
pub fn add_to_the_query(context: &Context, address: &mut Address, query: &Inputs) {
    let described: FxHashMap<_, _> = query
        .fields
        .iter()
        .filter(|field| field.kind.is_none())
        .map(|field| (&field.name, field))
        .collect();
    let in_order = query
        .fields
        .iter()
        .map(|field| &field.name)
        .filter(|name| described.contains_key(name));
    let names: indexmap::IndexSet<_> = query.values.keys().chain(in_order).collect();
    for name in names {
        let field = described.get(name);
        let (schemas, value) = (
            field.map(|field| field.schemas.clone()).unwrap_or_default(),
            query.values.get(name).cloned().unwrap_or_default(),
        );
        let merged = context.graph.merge(&schemas);
        let (style, explode) = style::stated(
            &merged,
            Place::Query,
            style::usual_in_a_form(&merged, &value),
        );
        let required = field.is_some_and(|field| field.required);
        address
            .query
            .push(QueryPart::Parameter(address.parameters.len()));
        address.parameters.push(Parameter {
            name: name.clone(),
            place: Place::Query,
            style,
            explode,
            required,
            schemas,
            value,
        });
    }
}

/// The POST of a link that also reads a list has no use for that list's pages.
pub fn drop_paging(route: &mut Route, query: &mut Inputs) {
    route.retain(|binding| binding.required || !is_paging(&binding.listed_as));
    let unwanted: Vec<_> = query
        .fields
        .extract_if(.., |field| !field.required && is_paging(&field.name))
        .collect();
    query
        .values
        .retain(|name, _| unwanted.iter().all(|field| field.name != *name));
}

/// All of a request's fields, by place and by whether they are required.
pub fn sorted(mut fields: Vec<Field>, by_place: [(Place, Inputs); 3]) -> Parameters {
    let mut all = Parameters::default();
    for (place, inputs) in by_place {
        fields.extend(inputs.fields);
        all.constraints.extend(inputs.constraints);
        all.notes.extend(inputs.notes);
        // An `hrefSchema` may describe only the variables of the path.
        let has_no_query = place == Place::Query
            && !fields.is_empty()
            && fields.iter().all(|field| field.place != Place::Query);
        all.descriptions.extend(
            inputs
                .description
                .map(|text| (if has_no_query { Place::Path } else { place }, text)),
        );
    }
    fields.sort_by_key(|field| field.place);
    let places: std::collections::BTreeSet<_> = fields
        .iter()
        .map(|field| field.place)
        .chain(all.descriptions.keys().copied())
        .collect();
    all.optional
        .reserve_exact(fields.iter().filter(|field| !field.required).count());
    all.optional
        .extend(fields.extract_if(.., |field| !field.required));
    fields.shrink_to_fit();
    all.required = fields;
    // A rule such as "at least one of" asks for something, although no one field is required.
    let has = |fields: &[Field], place: &Place| fields.iter().any(|field| field.place == *place);
    let is_optional = |place: &&Place| {
        all.constraints.is_empty() && has(&all.optional, place) && !has(&all.required, place)
    };
    let all_optional = places
        .iter()
        .filter(is_optional)
        .map(|place| (*place, true))
        .collect();
    Parameters {
        all_optional,
        places: places.into_iter().collect(),
        ..all
    }
}
