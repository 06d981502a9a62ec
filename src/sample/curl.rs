//! curl, for any POSIX shell.

use crate::model::{FormPart, PartContent, Payload, Request};
use crate::uri::query_text;

/// Inside single quotes nothing is special but the quote itself.
fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

pub fn write(method: &str, request: &Request) -> String {
    let verb = match method {
        "GET" => String::new(),
        // With `-X HEAD` curl would wait for a body.
        "HEAD" => "--head ".to_owned(),
        other => format!("-X {other} "),
    };
    let no_globs = if request.url.contains(['[', '{']) { "--globoff " } else { "" };
    let mut parts = vec![format!("curl {no_globs}{verb}{}", quote(&request.url))];
    for (name, value) in &request.headers {
        // `Name:` would remove the header instead of sending it empty.
        parts.push(format!(
            "-H {}",
            quote(&if value.is_empty() { format!("{name};") } else { format!("{name}: {value}") })
        ));
    }
    let body = request.body.as_deref().unwrap_or_default();
    let mut before = String::new();
    // An argument cannot hold a NUL, and curl ends a part's name at the first `=`.
    let is_unspeakable = |FormPart { name, content: part, .. }: &FormPart| {
        name.is_empty() || name.contains(['=', '\0']) || matches!(part, PartContent::Text(text) if text.contains('\0'))
    };
    match &request.payload {
        Payload::None => {}
        Payload::Json(_) => parts.push(format!("-d {}", quote(body))),
        Payload::Form(pairs) if !pairs.is_empty() => {
            parts.extend(pairs.iter().map(|(name, value)| {
                match name.is_empty() || value.contains(char::is_control) || query_text(value) == *value {
                    true => format!("-d {}", quote(&format!("{}={}", form_name(name), query_text(value)))),
                    false => format!("--data-urlencode {}", quote(&format!("{}={value}", form_name(name)))),
                }
            }))
        }
        Payload::Multipart(form) if !form.iter().any(is_unspeakable) => {
            parts.extend(form.iter().map(|FormPart { name, content: part, .. }| match part {
                PartContent::Text(text) => format!("--form-string {}", quote(&format!("{name}={text}"))),
                PartContent::File(file) => format!("-F {}", quote(&format!("{name}=@{file}"))),
            }))
        }
        payload => {
            parts.extend(
                payload
                    .boundary()
                    .map(|boundary| format!("-H 'Content-Type: multipart/form-data; boundary={boundary}'")),
            );
            if body.contains(['\0', '\r']) {
                let escaped = body.replace('\\', r"\\").replace('\0', r"\0000").replace('\r', r"\r");
                before = format!("printf %b {} | ", quote(&escaped));
                parts.push("--data-binary @-".to_owned());
            } else {
                parts.push(format!("--data-raw {}", quote(body)));
            }
        }
    }
    before + &parts.join(" \\\n  ")
}

/// To curl, an `@` before the `=` names a file to read.
fn form_name(name: &str) -> String {
    query_text(name).replace('@', "%40")
}
