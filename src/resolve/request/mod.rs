//! A link as the request that a client sends. [`describe`] is the way in.

mod agreement;
mod bind;
mod body;
mod expand;
mod headers;
mod parameters;
mod route;
mod value;
mod variables;
mod variants;

use std::sync::Arc;

use agreement::{Agreement, agree};
pub use bind::route;
pub use headers::HeaderValues;
use route::Route;
use serde_json::Value;

use variants::Variant;

use super::catalog::Planned;
use super::context::Context;
use super::fields::Fields;
use super::payload::payload;
use crate::model::{Field, Operation, Parameters, Place, Request, RequestExample};
use crate::schema::SchemaId;
use crate::value::flatten;

/// All that an endpoint says of its request.
pub struct DescribedRequest {
    pub uri: String,
    pub parameters: Parameters,
    pub example: Request,
    /// Every example, where there are several. They have no samples yet.
    pub examples: Vec<RequestExample>,
    pub operation: Operation,
}

/// The headers that the configuration puts on every request.
pub fn common_headers(context: &Context, fields: &mut Fields) -> HeaderValues {
    headers::with(HeaderValues::new(), &fields.header_inputs(&context.project.schemas.common.headers, "").values)
}

/// Makes the ids in the URL and in `body`, an example of `schemas`, the same.
pub fn agree_on_ids(context: &Context, route: &mut Route, schemas: &[SchemaId], body: &mut Arc<Value>) {
    for binding in route.bindings().filter(|binding| binding.place == Place::Path) {
        let variable = Agreement { name: &binding.name, schemas: &binding.schemas, is_last: binding.is_last };
        agree(context, &variable, &mut binding.value, schemas, body);
    }
}

pub fn describe(
    context: &Context,
    fields: &mut Fields,
    planned: &Planned,
    mut route: Route,
    common: &HeaderValues,
) -> DescribedRequest {
    let variables = parameters::variable_fields(context, fields, &mut route, &planned.id);
    let query = parameters::query_inputs(context, fields, planned, &mut route);
    let own_headers = fields.header_inputs(&planned.link.headers, &planned.id);
    let mut headers = headers::with(common.clone(), &own_headers.values);
    let body = body::describe(context, fields, planned, &mut headers);

    let mut pairs = Vec::new();
    query.values.iter().for_each(|(name, value)| flatten(name.clone(), value, &mut pairs));
    let example = Request {
        url: route.url(&pairs),
        headers,
        media_type: body.media_type,
        body: body.payload.text(),
        payload: body.payload,
    };

    let examples = match &body.described {
        Some(described) => body_examples(context, &example, &described.schemas, &body.inputs.fields),
        None => query_examples(context, &example, planned, &route),
    };
    let parameters = parameters::sorted(
        variables,
        [(Place::Query, query), (Place::Header, own_headers), (Place::Body, body.inputs)],
    );
    let (server, path, fixed_query) = route.for_openapi();
    let operation = Operation {
        location: planned.link.href_location(),
        server: Some(server).filter(|server| server != context.project.api_url),
        path,
        fixed_query,
        irregular: route
            .bindings()
            .filter(|binding| binding.irregular)
            .map(|binding| binding.listed_as.clone())
            .collect(),
        body: body.described,
    };
    DescribedRequest { uri: route.uri(), parameters, example, examples, operation }
}

fn body_examples(context: &Context, usual: &Request, schemas: &[SchemaId], fields: &[Field]) -> Vec<RequestExample> {
    let merged = context.graph.merge(schemas);
    let example = |variant: Variant| {
        let payload = payload(usual.media_type.as_deref().unwrap_or_default(), Arc::clone(&variant.value), &merged);
        named(variant, Request { body: payload.text(), payload, ..usual.clone() })
    };
    schemas.iter().flat_map(|schema| variants::of_body(context, *schema, fields)).map(example).collect()
}

fn query_examples(context: &Context, usual: &Request, planned: &Planned, route: &Route) -> Vec<RequestExample> {
    let example = |variant: Variant| {
        let url = variants::url(route.clone(), &variant.value);
        named(variant, Request { url, ..usual.clone() })
    };
    variants::of_query(context, &parameters::query_schemas(context, planned)).into_iter().map(example).collect()
}

fn named(Variant { title, description, choice, .. }: Variant, request: Request) -> RequestExample {
    RequestExample { title, description, choice, request, samples: Vec::new() }
}
