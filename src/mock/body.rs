//! The body of a request, read back by its encoding.

use serde_json::{Map, Value};

use super::pairs::Pairs;
use super::problem::Refusal;
use super::typed::Expected;
use super::{multipart, xml};
use crate::model::{Encoding, Member, RequestBody};
use crate::schema::{SchemaGraph, Types};
use crate::serve::Request;
use crate::util::media_type::{covers, is_json};

/// The body as data. `None` for a file, whose bytes no schema describes.
pub fn read(
    graph: SchemaGraph,
    described: &RequestBody,
    request: &Request,
) -> Result<Option<Value>, Refusal> {
    let wanted = &described.media_type;
    let Some(content_type) = request
        .header("Content-Type")
        .filter(|sent| covers(wanted, sent))
    else {
        return Err(Refusal::new(
            415,
            format!("This endpoint takes a body with the Content-Type {wanted}."),
        ));
    };
    let expected = Expected::new(graph, &described.schemas);
    let text = || std::str::from_utf8(&request.body).map_err(|_| "it is not UTF-8".to_owned());
    let value = match &described.encoding {
        Encoding::Binary => return Ok(None),
        Encoding::Json => text().and_then(json),
        Encoding::JsonLines => text().and_then(|text| json_lines(text, &expected)),
        Encoding::Form(members) => text()
            .and_then(Pairs::parse)
            .map(|pairs| form(pairs, members, &expected)),
        Encoding::Multipart(members) => {
            let is_file = |name: &str| {
                members
                    .iter()
                    .any(|one| one.is_file && one.name == name.trim_end_matches("[]"))
            };
            let pairs =
                multipart::pairs(&request.body, &content_type, is_file).and_then(Pairs::new);
            pairs.map(|pairs| form(pairs, members, &expected))
        }
        Encoding::Xml => text()
            .and_then(|text| xml::read(text, &expected))
            .map(|raw| expected.read(raw)),
        Encoding::Text if wanted.contains("yaml") && !expected.types().has(Types::STRING) => text()
            .and_then(|text| {
                crate::load::yaml_value(text).map_err(|error| error.message().to_owned())
            }),
        Encoding::Text => Ok(expected.read(String::from_utf8_lossy(&request.body).into())),
    };
    value
        .map(Some)
        .map_err(|why| Refusal::new(400, format!("The body is not {wanted}: {why}.")))
}

fn json(text: &str) -> Result<Value, String> {
    serde_json::from_str(text).map_err(|error| error.to_string())
}

/// A list with an item for each line, unless the schema describes the one line.
fn json_lines(text: &str, expected: &Expected) -> Result<Value, String> {
    let lines = text
        .lines()
        .enumerate()
        .filter(|(_, line)| !line.trim().is_empty());
    let item = |(at, line)| {
        json(line).map_err(|why| format!("line {} has {}", at + 1, why.replace("line 1 ", "")))
    };
    let mut items = lines.map(item).collect::<Result<Vec<_>, _>>()?;
    Ok(if items.len() == 1 && !expected.types().has(Types::ARRAY) {
        items.remove(0)
    } else {
        items.into()
    })
}

fn form(mut pairs: Pairs, members: &[Member], expected: &Expected) -> Value {
    let mut members: Vec<_> = members
        .iter()
        .map(|member| (member, expected.property(&member.name)))
        .collect();
    // An object may take whatever pairs the others leave.
    members.sort_by_key(|(_, own)| own.types().has(Types::OBJECT));
    let mut raw = Map::new();
    for (member, own) in &members {
        let is_whole = member.media_type.as_deref().is_some_and(is_json);
        let value = pairs.take(&member.name, member.style, member.explode || is_whole, own);
        raw.extend(value.map(|value| (member.name.clone(), value)));
    }
    raw.append(&mut pairs.take_rest());
    expected.read(raw.into())
}
