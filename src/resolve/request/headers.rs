//! Works out the headers of a request, and the credentials that its example sends.

use serde_json::Value;

use super::media_headers::needed_accept;
use crate::example::has_authored_value;
use crate::model::{Operation, Parameter, ParameterPlace};
use crate::resolve::context::Context;
use crate::resolve::fields::{FieldDescriber, ParameterGroup};
use crate::resolve::security::{credential, is_relevant};
use crate::resolve::wire::{ExampleCredential, style};
use crate::schema::{Link, SchemaGraph};
use crate::util::media_type::{JSON, has_essence};

const COOKIE: &str = "Cookie";

/// Returns the headers that the configuration puts on every request.
pub fn common_headers(context: &Context, describer: &FieldDescriber) -> Vec<Parameter> {
    let group = describer.header_parameters(&context.project.schemas.common.headers, "");
    to_parameters(context.graph, &group)
}

/// Returns the `common` headers, then `Accept`, then the link's `own`. A header replaces an earlier
/// one of the same name, but keeps that one's value if it has none itself.
pub fn request_headers(
    graph: SchemaGraph,
    common: &[Parameter],
    link: &Link,
    own: &ParameterGroup,
) -> Vec<Parameter> {
    let mut headers = common.to_vec();
    headers.retain(|header| !link.headers.withheld.contains(&header.name.as_str()));
    if let Some(accept) = accept_header(link) {
        set_header(&mut headers, accept);
    }
    for header in to_parameters(graph, own) {
        set_header(&mut headers, header);
    }
    headers
}

fn set_header(headers: &mut Vec<Parameter>, mut header: Parameter) {
    match headers
        .iter_mut()
        .find(|known| known.name.eq_ignore_ascii_case(&header.name))
    {
        Some(known) => {
            if header.value.is_null() {
                header.value = known.value.take();
            }
            *known = header;
        }
        None => headers.push(header),
    }
}

/// Returns a parameter for each named header or cookie in `group`.
pub fn to_parameters(graph: SchemaGraph, group: &ParameterGroup) -> Vec<Parameter> {
    let mut parameters = Vec::new();
    for field in group.fields.iter().filter(|field| field.kind.is_none()) {
        let value = group.values.get(&field.name).cloned().unwrap_or_default();
        let mut parameter = Parameter {
            required: field.required,
            schemas: field.schemas.clone(),
            ..Parameter::new(&field.name, field.place, value)
        };
        style::apply_stated(&graph.merge(&field.schemas), &mut parameter);
        parameters.push(parameter);
    }
    parameters
}

/// Returns an `Accept` header if the success is not JSON. A server may well answer with JSON unless
/// it is asked for what the page shows.
fn accept_header(link: &Link) -> Option<Parameter> {
    let media_type = if link.is_explicit {
        needed_accept(link)?
    } else {
        implied_accept(link)?
    };
    if link.is_webhook {
        return None;
    }
    Some(Parameter::new(
        "Accept",
        ParameterPlace::Header,
        Value::from(media_type),
    ))
}

fn implied_accept<'a>(link: &Link<'a>) -> Option<&'a str> {
    let mut successes = link
        .responses
        .iter()
        .filter(|response| response.status.starts_with('2'));
    let media_type = successes
        .find_map(|response| response.media_type)
        .or(link.response_media_type)?;
    if Link::means_no_body(media_type) || has_essence(media_type, JSON) {
        return None;
    }
    Some(media_type)
}

/// Returns the credentials for the first of the operation's security requirements.
///
/// Headers that carry a credential are removed from the operation's parameters. The example of
/// such a header replaces the credential's placeholder.
pub fn take_credentials(context: &Context, operation: &mut Operation) -> Vec<ExampleCredential> {
    let Some(requirements) = &operation.security else {
        return Vec::new();
    };
    let schemes = context.project.security_schemes;

    let mut credentials = Vec::new();
    if let Some(requirement) = requirements.first() {
        for scheme in schemes {
            if requirement
                .schemes
                .iter()
                .any(|needed| needed.name == scheme.name)
            {
                credentials.extend(credential(scheme));
            }
        }
    }

    // Headers come last, so removing one moves no position that the path or the query refers to.
    let configured: Vec<_> = schemes
        .iter()
        .filter(|scheme| is_relevant(scheme, requirements))
        .filter_map(credential)
        .collect();
    let carriers: Vec<_> = operation
        .parameters
        .extract_if(.., |parameter| {
            is_credential_header(parameter, &configured)
                && !stands_alone(context, parameter, &credentials)
        })
        .collect();
    for header in &carriers {
        let is_made_up = is_stated_in_full(context, header)
            && !has_authored_value(context.graph, &header.schemas);
        if !is_made_up {
            use_example_value(&mut credentials, header);
        }
    }

    credentials.retain(|credential| {
        credential.place != ParameterPlace::Query || !sends_in_query(operation, &credential.name)
    });
    join_cookies(credentials)
}

fn is_stated_in_full(context: &Context, parameter: &Parameter) -> bool {
    context
        .graph
        .merge(&parameter.schemas)
        .serialization()
        .is_some()
}

/// Whether the author asks for `header` although none of the request's `credentials` goes in it.
fn stands_alone(context: &Context, header: &Parameter, credentials: &[ExampleCredential]) -> bool {
    let mut names = credentials.iter().map(|credential| &credential.name);
    is_stated_in_full(context, header) && !names.any(|name| name.eq_ignore_ascii_case(&header.name))
}

/// Whether `parameter` is `Authorization`, or the header of one of the `configured` credentials.
/// `Cookie` does not count, because it may hold other cookies too.
fn is_credential_header(parameter: &Parameter, configured: &[ExampleCredential]) -> bool {
    if parameter.place != ParameterPlace::Header {
        return false;
    }
    parameter.name.eq_ignore_ascii_case("authorization")
        || configured.iter().any(|credential| {
            credential.place == ParameterPlace::Header
                && credential.name != COOKIE
                && credential.name.eq_ignore_ascii_case(&parameter.name)
        })
}

/// Gives the credential that `header` carries the header's example, unless that is for another
/// authentication scheme.
fn use_example_value(credentials: &mut [ExampleCredential], header: &Parameter) {
    let credential = credentials
        .iter_mut()
        .find(|credential| credential.name.eq_ignore_ascii_case(&header.name));
    let (Some(credential), Some(example)) = (credential, header.value.as_str()) else {
        return;
    };

    let expected_scheme = authentication_scheme(&credential.value);
    if expected_scheme.is_none() || authentication_scheme(example) == expected_scheme {
        credential.value = example.to_owned();
    }
}

/// Returns the `bearer` of `Bearer abc`.
fn authentication_scheme(header_value: &str) -> Option<String> {
    let (scheme, _) = header_value.split_once(' ')?;
    Some(scheme.to_ascii_lowercase())
}

/// Whether the example request already sends a query parameter called `name`.
fn sends_in_query(operation: &Operation, name: &str) -> bool {
    operation
        .query_parameters()
        .map(|position| &operation.parameters[position])
        .any(|parameter| parameter.name == name && !parameter.value.is_null())
}

/// Joins all cookies into one last credential, because a request has only one `Cookie` header.
fn join_cookies(credentials: Vec<ExampleCredential>) -> Vec<ExampleCredential> {
    let mut others = Vec::new();
    let mut cookies: Option<ExampleCredential> = None;
    for credential in credentials {
        if credential.name != COOKIE {
            others.push(credential);
        } else if let Some(joined) = &mut cookies {
            joined.value = format!("{}; {}", joined.value, credential.value);
        } else {
            cookies = Some(credential);
        }
    }

    if let Some(joined) = cookies {
        others.push(joined);
    }
    others
}
