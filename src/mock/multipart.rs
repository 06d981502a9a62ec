//! The parts of a `multipart/form-data` body.

use super::pairs::Pair;
use super::typed::FILE;

/// A pair for each part. `is_file` says which names hold bytes that are not to be read.
pub fn pairs(
    body: &[u8],
    content_type: &str,
    is_file: impl Fn(&str) -> bool,
) -> Result<Vec<Pair>, String> {
    let boundary =
        attribute(content_type, "boundary").ok_or("its Content-Type names no boundary")?;
    let text = format!("\r\n{}", String::from_utf8_lossy(body));
    let (parts, _) = text
        .split_once(&format!("\r\n--{boundary}--"))
        .ok_or("its closing boundary is missing")?;
    let pair = |part: &str| {
        let (head, content) = part
            .split_once("\r\n\r\n")
            .ok_or("a part has no blank line after its headers")?;
        let disposition = head.lines().find(|line| {
            line.to_ascii_lowercase()
                .starts_with("content-disposition:")
        });
        let name = disposition
            .and_then(|line| attribute(line, "name"))
            .ok_or("a part has no name")?;
        let name = name
            .replace("%22", "\"")
            .replace("%0D", "\r")
            .replace("%0A", "\n");
        let value = if is_file(&name) { FILE } else { content };
        Ok(Pair::new(name, value.to_owned()))
    };
    parts
        .split(&format!("\r\n--{boundary}"))
        .skip(1)
        .take(crate::limits::FORM_VALUES + 1)
        .map(pair)
        .collect()
}

/// The value of `; name=value` or `; name="value"` in a header.
fn attribute<'h>(header: &'h str, name: &str) -> Option<&'h str> {
    let mut rest = header;
    loop {
        let (key, after) = rest.split_once(';')?.1.split_once('=')?;
        let (value, tail) = match after.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"')?,
            None => after.split_at(after.find(';').unwrap_or(after.len())),
        };
        if key.trim().eq_ignore_ascii_case(name) {
            return Some(value);
        }
        rest = tail;
    }
}
