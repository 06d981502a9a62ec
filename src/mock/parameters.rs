//! Decodes the parameters of a request from its path, its query and its headers.

use serde_json::Value;

use super::coerce::ExpectedSchemas;
use super::pairs::{FormPairs, list_or_object};
use super::routes::RouteMatch;
use super::template::{CapturedParameter, UrlMatcher, normalize_escapes};
use crate::model::{Operation, Parameter, ParameterPlace, ParameterStyle, QueryPart, UrlPiece};
use crate::schema::{SchemaGraph, Types};
use crate::serve::HttpRequest;
use crate::util::uri::percent_decoded;

/// What a request has for one parameter.
#[derive(Clone)]
pub enum SentParameter {
    Value(Value),
    Missing,
    /// The mock cannot see the parameter, such as one in the host or the fragment.
    Unknown,
}

/// Returns one entry for each of the operation's parameters, in their order.
pub fn decode(
    graph: SchemaGraph,
    route: &RouteMatch,
    request: &HttpRequest,
    mut query: FormPairs,
) -> Vec<SentParameter> {
    let operation = &route.endpoint.operation;
    let parameters = &operation.parameters;
    let expected_at = |position: usize| ExpectedSchemas::new(graph, &parameters[position].schemas);
    let mut sent = vec![SentParameter::Unknown; parameters.len()];

    let query_captures = captures_in_query(operation, request);
    for CapturedParameter { position, text } in route.captures.iter().chain(&query_captures) {
        let expected = expected_at(*position);
        let raw = split_by_style(text, &parameters[*position], &expected, percent_decoded);
        sent[*position] = SentParameter::Value(expected.coerce(raw));
    }

    for (position, parameter) in parameters.iter().enumerate() {
        if parameter.place == ParameterPlace::Header {
            sent[position] = decode_header(graph, parameter, request);
        }
    }

    // Objects come last, since one may take whatever pairs the others leave.
    let mut in_query: Vec<_> = operation
        .query_parameters()
        .map(|position| (position, expected_at(position)))
        .collect();
    in_query.sort_by_key(|(_, expected)| expected.may_be_object());
    for (position, expected) in in_query {
        let parameter = &parameters[position];
        let taken = query.take(
            &parameter.name,
            parameter.style,
            parameter.explode,
            &expected,
        );
        sent[position] = match taken {
            Some(raw) => SentParameter::Value(expected.coerce(raw)),
            None => SentParameter::Missing,
        };
    }
    sent
}

fn decode_header(graph: SchemaGraph, header: &Parameter, request: &HttpRequest) -> SentParameter {
    let Some(text) = request.header(&header.name) else {
        return SentParameter::Missing;
    };

    let expected = ExpectedSchemas::new(graph, &header.schemas);
    let raw = split_by_style(&text, header, &expected, |part| part.trim().to_owned());
    SentParameter::Value(expected.coerce(raw))
}

/// Returns the parameters that are only a part of a query pair, as in `q=tag:{tag}`.
fn captures_in_query(operation: &Operation, request: &HttpRequest) -> Vec<CapturedParameter> {
    let mut all = Vec::new();
    for part in &operation.query {
        if let QueryPart::Pieces(pieces) = part
            && let Some(UrlPiece::Text(_)) = pieces.first()
        {
            let matcher = UrlMatcher::new(pieces, &operation.parameters);
            let mut pairs = request.query().split('&');
            if let Some(captures) =
                pairs.find_map(|pair| matcher.captures(&normalize_escapes(pair)))
            {
                all.extend(captures);
            }
        }
    }
    all
}

/// Splits the `text` of a path variable or a header into the list or object that is expected, if one is. `unescape`
/// gives the plain text of one part.
///
/// ```text
/// 1,2          simple            ["1", "2"]
/// .1.2         label, explode    ["1", "2"]
/// ;id=1;id=2   matrix, explode   ["1", "2"]
/// ;x=1;y=2     matrix, explode   {"x": "1", "y": "2"}
/// ```
fn split_by_style(
    text: &str,
    parameter: &Parameter,
    expected: &ExpectedSchemas,
    unescape: fn(&str) -> String,
) -> Value {
    let prefix = parameter.style.prefix();
    let text = match prefix {
        Some(prefix) => text.strip_prefix(prefix).unwrap_or(text),
        None => text,
    };

    let is_exploded_object =
        parameter.explode && expected.types().without(Types::NULL) == Types::OBJECT;
    let starts_with_name = parameter.style == ParameterStyle::Matrix && !is_exploded_object;
    let value_of = |part| {
        if starts_with_name {
            after_equals_sign(part)
        } else {
            part
        }
    };

    let mut parts: Vec<_> = match prefix {
        Some(prefix) if parameter.explode => text.split(prefix).map(value_of).collect(),
        _ => value_of(text).split(',').collect(),
    };
    if is_exploded_object {
        parts = parts.iter().flat_map(|part| part.splitn(2, '=')).collect();
    }

    let parts = parts.into_iter().map(unescape).collect();
    match list_or_object(parts, expected) {
        Some(value) => value,
        None => Value::String(unescape(value_of(text))),
    }
}

/// Returns the value of `name=value`. A name alone has the empty value.
fn after_equals_sign(pair: &str) -> &str {
    match pair.split_once('=') {
        Some((_, value)) => value,
        None => "",
    }
}
