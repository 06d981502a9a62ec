//! The headers of a request, and its credentials.

use serde_json::Value;

use crate::model::{Operation, Parameter, Place, QueryPart, Style};
use crate::resolve::access::credential;
use crate::resolve::context::Context;
use crate::resolve::fields::Inputs;
use crate::resolve::wire::{Credential, style};
use crate::schema::{Link, SchemaIds};
use crate::util::media_type::{JSON, is};

/// A parameter for each header that `inputs` describe.
pub fn parameters(context: &Context, inputs: &Inputs) -> Vec<Parameter> {
    let named = inputs.fields.iter().filter(|field| field.kind.is_none());
    let parameter = |field: &crate::model::Field| {
        let (style, explode) = style::stated(
            &context.graph.merge(&field.schemas),
            Place::Header,
            (Style::Simple, false),
        );
        let value = inputs.values.get(&field.name).cloned().unwrap_or_default();
        Parameter {
            name: field.name.clone(),
            place: Place::Header,
            style,
            explode,
            required: field.required,
            schemas: field.schemas.clone(),
            value,
        }
    };
    named.map(parameter).collect()
}

/// The `common` headers, then `Accept`, then the link's `own`. Each replaces an earlier one of its name.
pub fn combined(common: &[Parameter], link: &Link, own: Vec<Parameter>) -> Vec<Parameter> {
    let mut all = common.to_vec();
    for header in accept(link).into_iter().chain(own) {
        match all
            .iter_mut()
            .find(|known| known.name.eq_ignore_ascii_case(&header.name))
        {
            Some(known) if header.value.is_null() => {
                *known = Parameter {
                    value: known.value.take(),
                    ..header
                }
            }
            Some(known) => *known = header,
            None => all.push(header),
        }
    }
    all
}

/// A server may well give JSON unless it is asked for what the page shows.
fn accept(link: &Link) -> Option<Parameter> {
    let of_success = link
        .responses
        .iter()
        .filter(|response| response.status.starts_with('2'))
        .find_map(|response| response.media_type);
    let media_type = of_success
        .or(link.response_media_type)
        .filter(|media_type| !link.is_webhook && *media_type != "null" && !is(media_type, JSON))?;
    let value = Value::from(media_type);
    Some(Parameter {
        name: "Accept".to_owned(),
        place: Place::Header,
        style: Style::Simple,
        explode: false,
        required: false,
        schemas: SchemaIds::new(),
        value,
    })
}

/// The credentials of the first way in which `operation` may be called. A header that stands for one is taken from
/// its parameters, and gives it its value.
pub fn take_credentials(context: &Context, operation: &mut Operation) -> Vec<Credential> {
    let Some(ways) = &operation.security else {
        return Vec::new();
    };
    let schemes = &context.project.config.security;
    let is_needed = |name: &str| {
        ways.first()
            .is_some_and(|way| way.schemes.iter().any(|needed| needed.name == name))
    };
    let mut needed: Vec<_> = schemes
        .iter()
        .filter(|scheme| is_needed(&scheme.name))
        .map(credential)
        .collect();
    let all: Vec<_> = schemes.iter().map(credential).collect();
    let is_a_credential = |name: &str| {
        name.eq_ignore_ascii_case("authorization")
            || all.iter().any(|one| {
                one.place == Place::Header
                    && one.name != "Cookie"
                    && one.name.eq_ignore_ascii_case(name)
            })
    };
    // Headers come last, so taking one out moves no position that the path or the query holds.
    for header in operation.parameters.extract_if(.., |parameter| {
        parameter.place == Place::Header && is_a_credential(&parameter.name)
    }) {
        let Some(own) = needed
            .iter_mut()
            .find(|one| one.name.eq_ignore_ascii_case(&header.name))
        else {
            continue;
        };
        let first_word = |value: &str| {
            value
                .split_once(' ')
                .map(|(word, _)| word.to_ascii_lowercase())
        };
        if let Some(value) = header.value.as_str().filter(|value| {
            first_word(&own.value).is_none() || first_word(value) == first_word(&own.value)
        }) {
            own.value = value.to_owned();
        }
    }
    let is_in_the_query = |name: &str| {
        operation.query.iter().any(|part| matches!(part, QueryPart::Parameter(at) if operation.parameters[*at].name == name && !operation.parameters[*at].value.is_null()))
    };
    needed.retain(|one| one.place != Place::Query || !is_in_the_query(&one.name));
    with_cookies_joined(needed)
}

/// A request has one `Cookie` header, however many cookies it sends.
fn with_cookies_joined(credentials: Vec<Credential>) -> Vec<Credential> {
    let (cookies, mut others): (Vec<_>, Vec<_>) = credentials
        .into_iter()
        .partition(|one| one.name == "Cookie");
    others.extend(cookies.into_iter().reduce(|all, one| Credential {
        value: format!("{}; {}", all.value, one.value),
        ..all
    }));
    others
}
