//! The parameters of a request, read back from its path, query and headers.

use serde_json::Value;

use super::pairs::{Pairs, list_or_object};
use super::routes::Match;
use super::template::{Template, normal};
use super::typed::Expected;
use crate::model::{Operation, Parameter, Piece, Place, QueryPart, Style};
use crate::schema::{SchemaGraph, Types};
use crate::serve::Request;
use crate::util::uri::decoded;

/// What a request has for one parameter.
#[derive(Clone)]
pub enum Sent {
    Value(Value),
    Nothing,
    /// The mock cannot see it, as it stands in the host or the fragment.
    Unknown,
}

/// One entry for each of the operation's parameters.
pub fn read(graph: SchemaGraph, found: &Match, request: &Request, mut query: Pairs) -> Vec<Sent> {
    let operation = &found.endpoint.operation;
    let expected = |position: usize| Expected::new(graph, &operation.parameters[position].schemas);
    let mut sent = vec![Sent::Unknown; operation.parameters.len()];
    let mut set = |position: usize, raw: Option<Value>| {
        sent[position] = raw.map_or(Sent::Nothing, |raw| {
            Sent::Value(expected(position).read(raw))
        });
    };
    for (position, text) in found
        .values
        .iter()
        .cloned()
        .chain(within_pairs(operation, request))
    {
        set(
            position,
            Some(from_text(
                &text,
                &operation.parameters[position],
                &expected(position),
                decoded,
            )),
        );
    }
    for (position, header) in operation
        .parameters
        .iter()
        .enumerate()
        .filter(|(_, one)| one.place == Place::Header)
    {
        let plain = |part: &str| part.trim().to_owned();
        set(
            position,
            request
                .header(&header.name)
                .map(|text| from_text(&text, header, &expected(position), plain)),
        );
    }
    let mut in_the_query: Vec<_> = operation.query_parameters().collect();
    // An object may take whatever pairs the others leave.
    in_the_query.sort_by_key(|position| expected(*position).types().has(Types::OBJECT));
    for position in in_the_query {
        let Parameter {
            name,
            style,
            explode,
            ..
        } = &operation.parameters[position];
        set(
            position,
            query.take(name, *style, *explode, &expected(position)),
        );
    }
    sent
}

/// The text of the parameters in pairs such as `q=tag:{tag}`.
fn within_pairs(operation: &Operation, request: &Request) -> Vec<(usize, String)> {
    let read = |part: &QueryPart| match part {
        QueryPart::Pieces(pieces) if matches!(pieces.first(), Some(Piece::Text(_))) => {
            let template = Template::new(pieces, &operation.parameters);
            request
                .query()
                .split('&')
                .find_map(|pair| template.read(&normal(pair)))
        }
        _ => None,
    };
    operation.query.iter().filter_map(read).flatten().collect()
}

/// A value in a path or a header. `plain` takes the escapes off one part of it.
fn from_text(
    text: &str,
    parameter: &Parameter,
    expected: &Expected,
    plain: fn(&str) -> String,
) -> Value {
    let sign = parameter.style.sign();
    let text = sign
        .and_then(|sign| text.strip_prefix(sign))
        .unwrap_or(text);
    let spreads = parameter.explode && expected.types().without(Types::NULL) == Types::OBJECT;
    let without_name = |part| match parameter.style {
        Style::Matrix if !spreads => str::split_once(part, '=').map_or("", |(_, value)| value),
        _ => part,
    };
    let parts: Vec<_> = match sign.filter(|_| parameter.explode) {
        Some(sign) => text.split(sign).map(without_name).collect(),
        None => without_name(text).split(',').collect(),
    };
    let keys_and_values = parts
        .into_iter()
        .flat_map(|part| part.splitn(if spreads { 2 } else { 1 }, '='));
    list_or_object(keys_and_values.map(plain).collect(), expected)
        .unwrap_or_else(|| plain(without_name(text)).into())
}
