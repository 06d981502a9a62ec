//! A link as the request that a client sends. [`describe`] is the way in.

mod address;
mod agreement;
mod bind;
mod body;
mod headers;
mod paging;
mod parameters;
mod route;
mod value;
mod variables;
mod variants;

use std::sync::Arc;

use address::{Address, address};
use agreement::{Agreement, agree};
pub use bind::route;
use route::Route;
use serde_json::Value;
use variants::Variant;

use super::catalog::Planned;
use super::context::Context;
use super::fields::Fields;
use super::{access, wire};
use crate::example::Audience;
use crate::model::{
    Direction, Field, Operation, Parameter, Parameters, Piece, Place, Request, RequestBody,
    RequestExample,
};
use crate::schema::SchemaId;
use crate::util::uri::{is_http, scheme};

/// All that an endpoint says of its request.
pub struct DescribedRequest {
    pub uri: String,
    pub parameters: Parameters,
    pub operation: Operation,
    pub example: Request,
    /// Every example, where there are several. They have no samples yet.
    pub examples: Vec<RequestExample>,
}

/// The headers that the configuration puts on every request.
pub fn common_headers(context: &Context, fields: &Fields) -> Vec<Parameter> {
    headers::parameters(
        context,
        &fields.header_inputs(&context.project.schemas.common.headers, ""),
    )
}

/// Makes the ids in the URL and in `body`, an example of `schemas`, the same.
pub fn agree_on_ids(
    context: &Context,
    route: &mut Route,
    schemas: &[SchemaId],
    body: &mut Arc<Value>,
) {
    for binding in route
        .bindings()
        .filter(|binding| binding.place == Place::Path)
    {
        let variable = Agreement {
            name: &binding.name,
            schemas: &binding.schemas,
            is_last: binding.is_last,
        };
        agree(context, &variable, &mut binding.value, schemas, body);
    }
}

pub fn describe(
    context: &Context,
    fields: &Fields,
    planned: &Planned,
    mut route: Route,
    common: &[Parameter],
) -> DescribedRequest {
    let link = planned.link;
    let mut query = parameters::query_inputs(context, fields, planned, &mut route);
    if link.method.is_none() && planned.method == "POST" {
        parameters::drop_paging(&mut route, &mut query);
    }
    let variables = parameters::variable_fields(context, fields, &mut route, &planned.id);
    let mut address = address(context.graph, &route);
    parameters::add_to_the_query(context, &mut address, &query);

    let direction = direction(planned, &address);
    let own_headers = fields.header_inputs(&link.headers, &planned.id);
    let common = if direction == Direction::Call {
        common
    } else {
        &[]
    };
    let headers = headers::combined(common, link, headers::parameters(context, &own_headers));
    let (body, body_inputs) = body::describe(context, fields, planned, &headers);
    address.parameters.extend(headers);

    let mut operation = operation(context, planned, direction, address, body);
    if let Some(data) = link.request_example.filter(|_| operation.body.is_none()) {
        variants::set_parameters(&mut operation, &context.project.schemas.value(data));
    }
    let credentials = headers::take_credentials(context, &mut operation);
    let examples = examples(
        context,
        planned,
        &operation,
        &body_inputs.fields,
        &credentials,
    );
    let parameters = parameters::sorted(
        variables,
        [
            (Place::Query, query),
            (Place::Header, own_headers),
            (Place::Body, body_inputs),
        ],
    );
    DescribedRequest {
        uri: route.uri(),
        parameters,
        example: wire::request(context.graph, &operation, &credentials),
        examples,
        operation,
    }
}

fn direction(planned: &Planned, address: &Address) -> Direction {
    let start = address
        .server
        .iter()
        .chain(&address.path)
        .next()
        .and_then(|piece| match piece {
            Piece::Text(text) => Some(text.as_str()),
            Piece::Parameter(position) => address.parameters[*position].value.as_str(),
        });
    match start {
        _ if planned.link.is_webhook => Direction::Webhook,
        Some(start) if scheme(start).is_some() && !is_http(start) => Direction::NotHttp,
        _ => Direction::Call,
    }
}

fn operation(
    context: &Context,
    planned: &Planned,
    direction: Direction,
    address: Address,
    body: Option<RequestBody>,
) -> Operation {
    let Address {
        server,
        path,
        query,
        fragment,
        parameters,
    } = address;
    Operation {
        location: planned.link.href_location(),
        direction,
        is_on_the_api: matches!(&server[..], [Piece::Text(url)] if url == context.project.api_url()),
        server,
        path,
        query,
        fragment,
        parameters,
        query_schemas: parameters::query_schemas(context, planned).into(),
        // The address of a mail has no room for a file.
        body: body.filter(|body| {
            direction != Direction::NotHttp || body.encoding != crate::model::Encoding::Binary
        }),
        security: (direction == Direction::Call)
            .then(|| access::requirements(context, planned.link))
            .flatten(),
    }
}

fn examples(
    context: &Context,
    planned: &Planned,
    usual: &Operation,
    body_fields: &[Field],
    credentials: &[wire::Credential],
) -> Vec<RequestExample> {
    let audience = if usual.direction == Direction::Webhook {
        Audience::Response
    } else {
        Audience::Request
    };
    let variants = match &usual.body {
        Some(body) => body
            .schemas
            .iter()
            .flat_map(|schema| variants::of_body(context, *schema, body_fields, audience))
            .collect(),
        None => variants::of_query(context, &parameters::query_schemas(context, planned)),
    };
    let example = |Variant {
                       title,
                       description,
                       choice,
                       value,
                   }| {
        let mut operation = usual.clone();
        match &mut operation.body {
            Some(body) => body.value = Some(Arc::clone(&value)),
            None => variants::set_parameters(&mut operation, &value),
        }
        RequestExample {
            title,
            description,
            choice,
            value,
            request: wire::request(context.graph, &operation, credentials),
            response: None,
            samples: Vec::new(),
            curl: None,
        }
    };
    variants.into_iter().map(example).collect()
}
