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

use std::sync::Arc;

use agreement::{Agreement, agree};
pub use bind::route;
pub use headers::HeaderValues;
use route::Route;
use serde_json::Value;

use super::catalog::Planned;
use super::context::Context;
use super::fields::Fields;
use crate::model::{Operation, Parameters, Place, Request};
use crate::schema::SchemaId;
use crate::value::flatten;

/// All that an endpoint says of its request.
pub struct DescribedRequest {
    pub uri: String,
    pub parameters: Parameters,
    pub example: Request,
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
    let mut all = parameters::variable_fields(context, fields, &mut route, &planned.id);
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

    let mut constraints = Vec::new();
    for inputs in [query, own_headers, body.inputs] {
        all.extend(inputs.fields);
        constraints.extend(inputs.constraints);
    }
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
    DescribedRequest { uri: route.uri(), parameters: parameters::sorted(all, constraints), example, operation }
}
