//! Decodes the parameters of a request from its path, its query, its headers and its cookies.

use serde_json::Value;

use super::coerce::ExpectedSchemas;
use super::pairs::{FormPairs, read_parts, taking_order};
use super::prefer::api_preferences;
use super::routes::RouteMatch;
use super::template::{CapturedParameter, UrlMatcher, normalize_escapes};
use crate::model::{Operation, Parameter, ParameterPlace, ParameterStyle, QueryPart, UrlPiece};
use crate::schema::{SchemaGraph, Types};
use crate::serve::HttpRequest;
use crate::util::media_type::is_json;
use crate::util::uri::percent_decoded;

/// What a request has for one parameter.
#[derive(Clone)]
pub enum SentParameter {
    Value(Value),
    Missing,
    /// The parameter must be a JSON document, and is not.
    NotJson,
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
    for capture in route.captures.iter().chain(&query_captures) {
        sent[capture.position] = decode_capture(graph, operation, capture);
    }

    for (position, parameter) in parameters.iter().enumerate() {
        match parameter.place {
            ParameterPlace::Header => sent[position] = decode_header(graph, parameter, request),
            ParameterPlace::Cookie => sent[position] = decode_cookie(graph, parameter, request),
            _ => {}
        }
    }

    if let Some(position) = whole_query(operation) {
        sent[position] = match request.query() {
            "" => SentParameter::Missing,
            text => decode_text(
                text,
                &parameters[position],
                &expected_at(position),
                percent_decoded,
            ),
        };
    }

    let mut in_query: Vec<_> = operation
        .query_parameters()
        .map(|position| (position, expected_at(position)))
        .collect();
    in_query.sort_by_cached_key(|(position, expected)| {
        taking_order(&parameters[*position].name, expected)
    });
    for (position, expected) in in_query {
        sent[position] = take_from_pairs(&mut query, &parameters[position], &expected);
    }
    sent
}

/// Decodes the text that a URL has for one parameter.
pub fn decode_capture(
    graph: SchemaGraph,
    operation: &Operation,
    capture: &CapturedParameter,
) -> SentParameter {
    let parameter = &operation.parameters[capture.position];
    let expected = ExpectedSchemas::new(graph, &parameter.schemas);
    decode_text(&capture.text, parameter, &expected, percent_decoded)
}

/// Takes the pairs of `parameter` out of those of a query or of the cookies, and decodes them.
fn take_from_pairs(
    pairs: &mut FormPairs,
    parameter: &Parameter,
    expected: &ExpectedSchemas,
) -> SentParameter {
    if let Some(media_type) = &parameter.media_type {
        return match pairs.take_text(&parameter.name) {
            Some(text) => decode_document(text, media_type, expected),
            None => SentParameter::Missing,
        };
    }

    // Beside a plain `date`, the pair `date[gte]` is another parameter.
    let raw = if expected.is_scalar() {
        pairs.take_delimited(&parameter.name, parameter.style, expected)
    } else {
        pairs.take(
            &parameter.name,
            parameter.style,
            parameter.explode,
            expected,
        )
    };
    match raw {
        Some(raw) => SentParameter::Value(expected.coerce(raw)),
        None => SentParameter::Missing,
    }
}

fn decode_header(graph: SchemaGraph, header: &Parameter, request: &HttpRequest) -> SentParameter {
    let Some(mut text) = request.header(&header.name) else {
        return SentParameter::Missing;
    };
    if header.name.eq_ignore_ascii_case("prefer") {
        match api_preferences(&text) {
            Some(own) => text = own,
            None => return SentParameter::Unknown,
        }
    }

    let expected = ExpectedSchemas::new(graph, &header.schemas);
    decode_text(&text, header, &expected, |part| part.trim().to_owned())
}

fn decode_cookie(graph: SchemaGraph, cookie: &Parameter, request: &HttpRequest) -> SentParameter {
    let header = request.header("Cookie").unwrap_or_default();
    let mut pairs = match cookie.style {
        ParameterStyle::Cookie => FormPairs::of_cookies(&header, str::to_owned),
        _ => FormPairs::of_cookies(&header, percent_decoded),
    };
    take_from_pairs(
        &mut pairs,
        cookie,
        &ExpectedSchemas::new(graph, &cookie.schemas),
    )
}

/// Decodes a parameter that is one piece of `text`. `unescape` gives the plain text of a part of it.
fn decode_text(
    text: &str,
    parameter: &Parameter,
    expected: &ExpectedSchemas,
    unescape: fn(&str) -> String,
) -> SentParameter {
    match &parameter.media_type {
        Some(media_type) => decode_document(unescape(text), media_type, expected),
        None => {
            let raw = split_by_style(text, parameter, expected, unescape);
            SentParameter::Value(expected.coerce(raw))
        }
    }
}

/// Decodes a parameter that is written as a document. Data in a media type other than JSON is not read.
fn decode_document(text: String, media_type: &str, expected: &ExpectedSchemas) -> SentParameter {
    if is_json(media_type) {
        return match serde_json::from_str(&text) {
            Ok(value) => SentParameter::Value(value),
            Err(_) => SentParameter::NotJson,
        };
    }
    if expected.may_be_array() || expected.may_be_object() {
        return SentParameter::Unknown;
    }
    SentParameter::Value(expected.coerce(Value::String(text)))
}

/// Returns the position of the parameter that is the whole query, as one document.
fn whole_query(operation: &Operation) -> Option<usize> {
    let [QueryPart::Pieces(pieces)] = &operation.query[..] else {
        return None;
    };
    match pieces[..] {
        [UrlPiece::Parameter(position)] if operation.parameters[position].media_type.is_some() => {
            Some(position)
        }
        _ => None,
    }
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
        _ => value_of(text).split(parameter.style.separator()).collect(),
    };
    if is_exploded_object {
        parts = parts.iter().flat_map(|part| part.splitn(2, '=')).collect();
    }

    let parts = parts.into_iter().map(unescape).collect();
    read_parts(parts, unescape(value_of(text)), expected)
}

/// Returns the value of `name=value`. A name alone has the empty value.
fn after_equals_sign(pair: &str) -> &str {
    match pair.split_once('=') {
        Some((_, value)) => value,
        None => "",
    }
}
