//! From the description of a request, and a value for each of its parts, to what goes over the wire.

pub mod body;
mod expand;
pub mod style;
mod xml;

pub use expand::expression;
use indexmap::IndexMap;
pub use xml::valid_name as xml_name;

use crate::model::{Direction, Operation, Parameter, Payload, Piece, Place, QueryPart, Request};
use crate::schema::SchemaGraph;
use crate::util::uri::{escape_brackets, fixed_pair, is_token, query_text, split_origin};

/// A credential as an example request has it.
#[derive(Clone)]
pub struct Credential {
    pub place: Place,
    pub name: String,
    pub value: String,
}

/// The example request of `operation`.
pub fn request(graph: SchemaGraph, operation: &Operation, credentials: &[Credential]) -> Request {
    let payload = operation
        .body
        .as_ref()
        .map(|body| body::payload(graph, body))
        .unwrap_or_default();
    let media_type = operation.body.as_ref().map(|body| body.media_type.clone());
    let mut headers = IndexMap::new();
    for credential in credentials
        .iter()
        .filter(|credential| credential.place == Place::Header)
    {
        set_header(&mut headers, &credential.name, &credential.value);
    }
    for parameter in operation
        .parameters
        .iter()
        .filter(|parameter| parameter.place == Place::Header && !parameter.value.is_null())
    {
        set_header(
            &mut headers,
            &parameter.name,
            &style::in_a_header(parameter),
        );
    }
    match (&payload, &media_type) {
        // The client makes up the boundary, and with it the header.
        (Payload::Multipart(_), _) => {
            headers.retain(|name, _| !name.eq_ignore_ascii_case("content-type"))
        }
        (_, Some(media_type)) => set_header(&mut headers, "Content-Type", media_type),
        (_, None) => {}
    }
    Request {
        url: url(operation, credentials),
        headers,
        media_type,
        body: payload.text(),
        payload,
    }
}

/// Replaces a header whose name differs only in case. The length of a body is the client's to say.
fn set_header(headers: &mut IndexMap<String, String>, name: &str, value: &str) {
    if is_token(name) && !name.eq_ignore_ascii_case("content-length") {
        headers.retain(|known, _| known == name || !known.eq_ignore_ascii_case(name));
        // A line break would start another header.
        headers.insert(
            name.to_owned(),
            value.replace(char::is_control, " ").trim().to_owned(),
        );
    }
}

fn url(operation: &Operation, credentials: &[Credential]) -> String {
    let text = |pieces: &[Piece]| pieces_text(pieces, &operation.parameters);
    let mut path = text(&operation.path);
    if operation.direction == Direction::NotHttp {
        // An address such as `mailto:` has no user name that an `@` could end.
        path = path.replace("%40", "@");
    }
    if path.starts_with("//") && matches!(operation.path.get(1), Some(Piece::Parameter(_))) {
        path.remove(0);
    }
    let mut pairs: Vec<_> = operation
        .query
        .iter()
        .flat_map(|part| query_pairs(part, &operation.parameters))
        .collect();
    let in_the_query = credentials
        .iter()
        .filter(|credential| credential.place == Place::Query);
    pairs.extend(in_the_query.map(|credential| {
        format!(
            "{}={}",
            query_text(&credential.name),
            query_text(&credential.value)
        )
    }));
    pairs.retain(|pair| !pair.is_empty());

    let mut url = text(&operation.server) + &path;
    if !pairs.is_empty() {
        url.push(if url.contains('?') { '&' } else { '?' });
        url += &pairs.join("&");
    }
    url += &text(&operation.fragment);
    // curl would take brackets for a range.
    let (origin, rest) = split_origin(&url);
    [origin, &escape_brackets(rest)].concat()
}

fn pieces_text(pieces: &[Piece], parameters: &[Parameter]) -> String {
    let text = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Parameter(position) => style::in_a_path(&parameters[*position]),
    };
    pieces.iter().map(text).collect()
}

fn query_pairs(part: &QueryPart, parameters: &[Parameter]) -> Vec<String> {
    match part {
        QueryPart::Parameter(position) => style::in_a_query(&parameters[*position]),
        QueryPart::Fixed { name, value } => vec![fixed_pair(name, value)],
        QueryPart::Pieces(pieces) => vec![
            pieces_text(pieces, parameters)
                .trim_start_matches(['?', '&'])
                .to_owned(),
        ],
    }
}
