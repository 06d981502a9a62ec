//! Splits a `multipart/form-data` body into its parts.

use super::pairs::{FormPair, FormPairs};
use crate::limits;
use crate::model::FieldEncoding;

/// The text that is validated in place of the content of an uploaded file.
const FILE_PLACEHOLDER: &str = "file";

/// Returns a pair for each part. `fields` say which parts are files, whose bytes are not read.
pub fn parse(
    body: &[u8],
    content_type: &str,
    fields: &[FieldEncoding],
) -> Result<FormPairs, String> {
    let boundary =
        header_parameter(content_type, "boundary").ok_or("its Content-Type names no boundary")?;
    let delimiter = format!("\r\n--{boundary}");

    // With a line break before it, the first delimiter looks like the others.
    let text = format!("\r\n{}", String::from_utf8_lossy(body));
    let (content, _epilogue) = text
        .split_once(&format!("{delimiter}--"))
        .ok_or("its closing boundary is missing")?;

    // The text before the first delimiter is no part. One part past the limit shows that there are too many.
    let parts = content.split(&delimiter).skip(1);
    let mut pairs = Vec::new();
    for part in parts.take(limits::FORM_VALUES + 1) {
        pairs.push(parse_part(part, fields)?);
    }
    FormPairs::new(pairs)
}

fn parse_part(part: &str, fields: &[FieldEncoding]) -> Result<FormPair, String> {
    let (head, content) = part
        .split_once("\r\n\r\n")
        .ok_or("a part has no blank line after its headers")?;
    let name = part_name(head).ok_or("a part has no name")?;

    let field_name = name.trim_end_matches("[]");
    let is_file = fields
        .iter()
        .any(|field| field.is_file && (field.name == field_name || field.name == name));
    let value = if is_file { FILE_PLACEHOLDER } else { content };
    Ok(FormPair::new(name, value.to_owned()))
}

/// Returns the name in the `Content-Disposition` of a part, without the escapes that browsers put in it.
fn part_name(head: &str) -> Option<String> {
    let disposition = head.lines().find(|line| {
        line.to_ascii_lowercase()
            .starts_with("content-disposition:")
    })?;
    let name = header_parameter(disposition, "name")?
        .replace("%22", "\"")
        .replace("%0D", "\r")
        .replace("%0A", "\n");
    Some(name)
}

/// Returns the value of `; name=value` or `; name="value"` in a header.
fn header_parameter<'h>(header: &'h str, name: &str) -> Option<&'h str> {
    let mut rest = header;
    while let Some((_, parameter)) = rest.split_once(';') {
        let (key, after_key) = parameter.split_once('=')?;
        let (value, after_value) = match after_key.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"')?,
            None => after_key.split_at(after_key.find(';').unwrap_or(after_key.len())),
        };
        if key.trim().eq_ignore_ascii_case(name) {
            return Some(value);
        }
        rest = after_value;
    }
    None
}
