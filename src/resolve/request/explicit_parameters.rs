//! Describes what only a link that states its request in full can say of its parameters: its
//! cookies, a query that is one document, and how each value is written.

use serde_json::Value;

use super::parameters::is_one_document;
use super::url_parts::UrlParts;
use crate::labels::Phrase;
use crate::model::{
    Field, Parameter, ParameterPlace, ParameterStyle, Parameters, QueryPart, UrlPiece,
};
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::field_cache::StandaloneField;
use crate::resolve::fields::{FieldDescriber, ParameterGroup};
use crate::resolve::wire::style;
use crate::schema::{SchemaIds, Types};
use crate::util::text::{capitalize, code_span};

/// Describes the cookies of the endpoint `planned`.
pub fn cookie_parameters(describer: &FieldDescriber, planned: &PlannedEndpoint) -> ParameterGroup {
    let Some(schema) = planned.link.cookies else {
        return ParameterGroup::default();
    };
    let id = format!("{}--cookie", planned.id);
    describer.flat_parameters(&[schema], &id, ParameterPlace::Cookie, &[])
}

/// If the query is one document, adds that to `url` as a parameter, and returns its field.
pub fn add_whole_query(
    context: &Context,
    describer: &FieldDescriber,
    planned: &PlannedEndpoint,
    url: &mut UrlParts,
) -> Option<Field> {
    let graph = context.graph;
    let id = planned.link.query?;
    if !is_one_document(graph, id) || graph.get(id).is_withheld() {
        return None;
    }

    let name = graph.get(id).place.name;
    let value = context.examples.search.non_empty(&[id], name);
    let mut parameter = Parameter::new(name, ParameterPlace::Query, value);
    parameter.schemas = SchemaIds::from_slice(&[id]);
    parameter.required = graph.get(id).marks.required;
    parameter.media_type = graph
        .merge(&[id])
        .serialization()?
        .media_type
        .map(str::to_owned);

    let standalone = StandaloneField {
        name: name.to_owned(),
        place: ParameterPlace::Query,
        schemas: parameter.schemas.clone(),
        required: parameter.required,
    };
    let anchor = format!("{}--search", planned.id);
    let field = describer.standalone_field(standalone, &anchor, &parameter.value);

    url.query.push(QueryPart::Pieces(vec![UrlPiece::Parameter(
        url.parameters.len(),
    )]));
    url.parameters.push(parameter);
    Some(field)
}

/// Gives a value to each required parameter that has none. One parameter whose rules cannot be met
/// leaves all those of its place without an example.
pub fn fill_required_values(context: &Context, parameters: &mut [Parameter]) {
    for parameter in parameters {
        let is_empty = match &parameter.value {
            Value::Null => true,
            Value::Array(items) => items.is_empty(),
            _ => false,
        };
        if parameter.required && is_empty {
            parameter.value = context
                .examples
                .search
                .non_empty(&parameter.schemas, &parameter.name);
        }
    }
}

/// Adds to the field of each parameter how its value is written.
pub fn annotate_parameters(context: &Context, parameters: &mut Parameters) {
    for field in parameters
        .required
        .iter_mut()
        .chain(&mut parameters.optional)
    {
        let merged = context.graph.merge(&field.schemas);
        let Some(stated) = merged.serialization() else {
            continue;
        };

        let defaults = (ParameterStyle::Form, true);
        let (style, explode) = style::stated_or_default(&merged, field.place, defaults);
        match stated.media_type {
            Some(media_type) => add_rule(context, field, Phrase::SentAs, media_type),
            None => add_separator_rule(context, field, style, explode),
        }
    }
}

/// Says what separates the items of `field`, if it is a list that is written as one value.
pub fn add_separator_rule(
    context: &Context,
    field: &mut Field,
    style: ParameterStyle,
    explode: bool,
) {
    let types = context.graph.merge(&field.schemas).likely_types();
    let is_one_value =
        style == ParameterStyle::Simple || (!explode && style != ParameterStyle::DeepObject);
    if types.without(Types::NULL) != Types::ARRAY || !is_one_value {
        return;
    }

    let separator = match style {
        ParameterStyle::SpaceDelimited | ParameterStyle::TabDelimited => style.escaped_separator(),
        _ => style.separator(),
    };
    add_rule(context, field, Phrase::SeparatedBy, separator);
}

/// Adds the sentence `phrase` to the constraints of `field`, with `code` in a code span.
pub fn add_rule(context: &Context, field: &mut Field, phrase: Phrase, code: &str) {
    let sentence = context.labels.format(phrase, &[&code_span(code)]);
    field.constraints.push(capitalize(&sentence));
}
