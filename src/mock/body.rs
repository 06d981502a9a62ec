//! Decodes the body of a request by its encoding.

use serde_json::{Map, Value};

use super::coerce::ExpectedSchemas;
use super::pairs::{FormPairs, taking_order};
use super::refusal::MockRefusal;
use super::{multipart, xml};
use crate::load::yaml_value;
use crate::model::{BodyEncoding, FieldEncoding, Operation, RequestBody};
use crate::schema::{SchemaGraph, Types};
use crate::serve::HttpRequest;
use crate::util::media_type::{covers, is_json, is_range};

/// Returns the one of the operation's bodies that fits the `Content-Type` of `request` most closely.
pub fn for_content_type<'o>(
    operation: &'o Operation,
    request: &HttpRequest,
) -> Result<&'o RequestBody, MockRefusal> {
    if let Some(sent) = request.header("Content-Type")
        && let Some(body) = operation
            .bodies()
            .filter(|body| covers(&body.media_type, &sent))
            .min_by_key(|body| body.media_type.matches('*').count())
    {
        return Ok(body);
    }

    let media_types = operation.body_media_types().join(" or ");
    let detail = format!("This endpoint takes a body with the Content-Type {media_types}.");
    Err(MockRefusal::new(415, detail))
}

/// Returns the body as a JSON value. Returns `None` for a file, whose bytes no schema describes.
pub fn decode(
    graph: SchemaGraph,
    documented: &RequestBody,
    request: &HttpRequest,
) -> Result<Option<Value>, MockRefusal> {
    let media_type = &documented.media_type;
    let content_type = request.header("Content-Type").unwrap_or_default();

    // A range also takes types that the encoding of its example cannot read.
    let example_type = &documented.example_media_type;
    let is_like_the_example =
        covers(example_type, &content_type) || (is_json(example_type) && is_json(&content_type));
    if is_range(media_type) && !is_like_the_example {
        return Ok(None);
    }

    let expected = ExpectedSchemas::new(graph, &documented.schemas);
    decode_bytes(&request.body, &content_type, documented, &expected)
        .map_err(|why| MockRefusal::new(400, format!("The body is not {media_type}: {why}.")))
}

/// Does the work of [`decode`] once the `Content-Type` is right. The error says why `bytes` are malformed.
fn decode_bytes(
    bytes: &[u8],
    content_type: &str,
    documented: &RequestBody,
    expected: &ExpectedSchemas,
) -> Result<Option<Value>, String> {
    let is_yaml = documented.media_type.contains("yaml");
    let value = match &documented.encoding {
        BodyEncoding::Binary => return Ok(None),
        BodyEncoding::Json => parse_json(utf8(bytes)?)?,
        BodyEncoding::JsonLines => parse_json_lines(utf8(bytes)?, expected)?,
        BodyEncoding::Form(fields) => {
            let pairs = FormPairs::parse(utf8(bytes)?)?;
            decode_form(pairs, fields, expected)
        }
        BodyEncoding::Multipart(fields) => {
            let pairs = multipart::parse(bytes, content_type, fields)?;
            decode_form(pairs, fields, expected)
        }
        BodyEncoding::Xml => expected.coerce(xml::parse(utf8(bytes)?, expected)?),
        BodyEncoding::Text if is_yaml && !expected.types().has(Types::STRING) => {
            yaml_value(utf8(bytes)?).map_err(|error| error.message().to_owned())?
        }
        // A schema may describe the rows of a text such as CSV, which is not read.
        BodyEncoding::Text if expected.may_be_array() && !expected.types().has(Types::STRING) => {
            return Ok(None);
        }
        BodyEncoding::Text => expected.coerce(Value::from(String::from_utf8_lossy(bytes))),
    };
    Ok(Some(value))
}

fn utf8(bytes: &[u8]) -> Result<&str, String> {
    std::str::from_utf8(bytes).map_err(|_| "it is not UTF-8".to_owned())
}

fn parse_json(text: &str) -> Result<Value, String> {
    serde_json::from_str(text).map_err(|error| error.to_string())
}

/// Returns a list with an item for each line. A single line stands alone if no list is expected.
fn parse_json_lines(text: &str, expected: &ExpectedSchemas) -> Result<Value, String> {
    let mut items = Vec::new();
    for (index, line) in text.lines().enumerate() {
        if line.trim().is_empty() {
            continue;
        }

        match parse_json(line) {
            Ok(item) => items.push(item),
            Err(why) => {
                // The parser has seen only this line, so its own line number is wrong.
                let why = why.replace("line 1 ", "");
                return Err(format!("line {} has {why}", index + 1));
            }
        }
    }

    if items.len() == 1 && !expected.may_be_array() {
        Ok(items.remove(0))
    } else {
        Ok(Value::Array(items))
    }
}

/// Returns the object that the `pairs` of a form or of a multipart body stand for.
fn decode_form(
    mut pairs: FormPairs,
    fields: &[FieldEncoding],
    expected: &ExpectedSchemas,
) -> Value {
    let mut fields: Vec<_> = fields
        .iter()
        .map(|field| (field, expected.property(&field.name)))
        .collect();
    fields.sort_by_cached_key(|(field, schemas)| taking_order(&field.name, schemas));

    let mut raw = Map::new();
    for (field, schemas) in fields {
        // The commas in JSON must not split it, so it is taken as an exploded value is.
        let holds_json = field.media_type.as_deref().is_some_and(is_json);
        let explode = field.explode || holds_json;
        if let Some(value) = pairs.take(&field.name, field.style, explode, &schemas) {
            raw.insert(field.name.clone(), value);
        }
    }
    raw.append(&mut pairs.take_rest());

    expected.coerce(Value::Object(raw))
}
