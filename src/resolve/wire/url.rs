//! Writes the URL of an example request.

use super::{ExampleCredential, style};
use crate::model::{CallDirection, Operation, Parameter, ParameterPlace, QueryPart, UrlPiece};
use crate::util::uri::{encode_fixed_pair, encode_query_component, escape_brackets, split_origin};

/// Returns the URL of `operation`, with the example value of each parameter filled in.
pub fn example_url(operation: &Operation, credentials: &[ExampleCredential]) -> String {
    let mut url = expand_pieces(&operation.server, &operation.parameters);
    url += &path(operation);

    let pairs = query_pairs(operation, credentials);
    if !pairs.is_empty() {
        url.push(if url.contains('?') { '&' } else { '?' });
        url += &pairs.join("&");
    }
    url += &expand_pieces(&operation.fragment, &operation.parameters);

    // curl would take brackets for a range.
    let (origin, rest) = split_origin(&url);
    [origin, &escape_brackets(rest)].concat()
}

fn path(operation: &Operation) -> String {
    let mut pieces = operation.path.clone();
    for part in operation.optional_path_parts() {
        if operation.parameters[part.parameter].value.is_null() {
            part.remove_separator(&mut pieces);
        }
    }
    let mut path = expand_pieces(&pieces, &operation.parameters);

    if operation.direction == CallDirection::NotHttp {
        // A URI such as `mailto:` has no user name that an `@` could end.
        path = path.replace("%40", "@");
    }

    // The value of a leading parameter may bring a slash of its own.
    let has_leading_parameter = matches!(operation.path.get(1), Some(UrlPiece::Parameter(_)));
    if has_leading_parameter && path.starts_with("//") {
        path.remove(0);
    }
    path
}

/// Returns the percent-encoded `name=value` pairs of the query, with the credentials last.
fn query_pairs(operation: &Operation, credentials: &[ExampleCredential]) -> Vec<String> {
    let parameters = &operation.parameters;
    let mut pairs = Vec::new();

    for part in &operation.query {
        match part {
            QueryPart::Parameter(position) => {
                pairs.extend(style::query_pairs(&parameters[*position]));
            }
            QueryPart::Fixed { name, value } => pairs.push(encode_fixed_pair(name, value)),
            QueryPart::Pieces(pieces) => {
                let text = expand_pieces(pieces, parameters);
                pairs.push(text.trim_start_matches(['?', '&']).to_owned());
            }
        }
    }

    for credential in credentials {
        if credential.place == ParameterPlace::Query {
            let name = encode_query_component(&credential.name);
            let value = encode_query_component(&credential.value);
            pairs.push(format!("{name}={value}"));
        }
    }

    pairs.retain(|pair| !pair.is_empty());
    pairs
}

/// Joins `pieces`, with each parameter replaced by its example value.
fn expand_pieces(pieces: &[UrlPiece], parameters: &[Parameter]) -> String {
    let mut expanded = String::new();
    for piece in pieces {
        match piece {
            UrlPiece::Text(text) => expanded += text,
            UrlPiece::Parameter(position) => expanded += &style::path_value(&parameters[*position]),
        }
    }
    expanded
}
