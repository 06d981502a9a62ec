//! curl, for any POSIX shell.

use super::call::{Call, Chunk, Layout, type_of_file};
use super::source::indented;
use crate::model::{FormPart, PartContent, Payload};
use crate::util::media_type::BYTES;
use crate::util::text::replaced;
use crate::util::uri::query_text;

const STEP: &str = "  ";
/// Linux starts no program with an argument of 128 KB. The shell's own `printf` has no such limit.
const LONGEST_ARGUMENT: usize = 100_000;

pub fn write(call: &Call) -> String {
    let url = call.address.whole_url();
    let no_globs = if url.contains(['[', ']', '{']) {
        "--globoff "
    } else {
        ""
    };
    let parts = call.form_parts(is_an_option);
    let mut lines = vec![["curl ", no_globs, &verb(call), &quote(&url)].concat()];
    lines.extend(
        call.headers_without_url_credentials(Layout::of(parts))
            .into_iter()
            .map(header),
    );
    let fits = |options: &Vec<String>| options.iter().all(|option| option.len() < LONGEST_ARGUMENT);
    match parts
        .map(|parts| parts.iter().map(part).collect())
        .or_else(|| body_options(call).filter(fits))
    {
        Some(options) => {
            lines.extend(options);
            lines.join(" \\\n  ")
        }
        None => piped(call, &lines),
    }
}

/// Inside single quotes nothing is special but the quote itself.
fn quote(text: &str) -> String {
    ["'", &replaced(text, '\'', r"'\''"), "'"].concat()
}

fn verb(call: &Call) -> String {
    match call.method {
        "GET" if !call.has_body() => String::new(),
        // With `-X HEAD` curl waits for a body until the connection closes, but `--head` sends no body.
        "HEAD" if call.has_body() => {
            "-X HEAD -i --ignore-content-length -H 'Connection: close' ".to_owned()
        }
        "HEAD" => "--head ".to_owned(),
        word if word
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') =>
        {
            format!("-X {word} ")
        }
        other => format!("-X {} ", quote(other)),
    }
}

fn header((name, value): (&str, &str)) -> String {
    // `Name:` would remove the header instead of sending it empty.
    format!(
        "-H {}",
        quote(&if value.is_empty() {
            format!("{name};")
        } else {
            format!("{name}: {value}")
        })
    )
}

/// An argument cannot hold a NUL, and a page does not keep a carriage return.
fn is_an_argument(text: &str) -> bool {
    !text.contains(['\0', '\r'])
}

/// `None` for a body that options cannot say.
fn body_options(call: &Call) -> Option<Vec<String>> {
    Some(match call.payload {
        Payload::None => Vec::new(),
        Payload::Json(_) => vec![format!("-d {}", quote(&indented(call.text, STEP)))],
        Payload::Form(pairs) if !pairs.is_empty() => pairs
            .iter()
            .map(|(name, value)| pair(name, value))
            .collect(),
        Payload::File(file) => vec![format!("--data-binary {}", quote(&format!("@{file}")))],
        Payload::Form(_) | Payload::Text(_) if is_an_argument(call.text) => {
            vec![format!("--data-raw {}", quote(call.text))]
        }
        _ => return None,
    })
}

fn pair(name: &str, value: &str) -> String {
    // To curl, an `@` before the `=` names a file to read.
    let name = query_text(name).replace('@', "%40");
    let encoded = query_text(value);
    if name.is_empty() || value.contains(char::is_control) || encoded == value {
        format!("-d {}", quote(&format!("{name}={encoded}")))
    } else {
        format!("--data-urlencode {}", quote(&format!("{name}={value}")))
    }
}

/// curl ends a part's name at the first `=`, and reads a comma as the start of another file.
fn is_an_option(part: &FormPart) -> bool {
    let is_plain_type =
        |media_type: &String| media_type.contains('/') && !media_type.contains([',', '"']);
    let is_plain_content = match &part.content {
        PartContent::Text(text) => is_an_argument(text) && text.len() < LONGEST_ARGUMENT / 8,
        PartContent::File(_) => true,
    };
    !part.name.contains('=')
        && part.media_type.as_ref().is_none_or(is_plain_type)
        && is_plain_content
}

fn part(part: &FormPart) -> String {
    let (option, value) = match (&part.content, &part.media_type) {
        (PartContent::Text(text), None) => ("--form-string", text.clone()),
        (PartContent::Text(text), Some(media_type)) => {
            ("-F", format!("{};type={media_type}", form_word(text)))
        }
        (PartContent::File(file), _) if type_of_file(part) == BYTES && file.ends_with(".bin") => {
            ("-F", format!("@{file}"))
        }
        (PartContent::File(file), _) => ("-F", format!("@{file};type={}", type_of_file(part))),
    };
    format!("{option} {}", quote(&format!("{}={value}", part.name)))
}

/// A value of `-F`, in double quotes where curl would read a meaning into it.
fn form_word(text: &str) -> String {
    if text.contains(';') || text.starts_with(['@', '<', '(', '"']) || text.trim() != text {
        format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
    } else {
        text.to_owned()
    }
}

/// The command of `lines`, reading its body from other commands.
fn piped(call: &Call, lines: &[String]) -> String {
    let command = |chunk: &Chunk| match chunk {
        Chunk::Text(text) => {
            format!(
                "printf %b {}",
                quote(
                    &text
                        .replace('\\', r"\\")
                        .replace('\0', r"\0000")
                        .replace('\r', r"\r")
                )
            )
        }
        Chunk::File(file) => format!("cat {}", quote(file)),
    };
    let source = match &call.chunks()[..] {
        [only] => command(only),
        chunks => {
            format!(
                "{{\n{}}}",
                chunks
                    .iter()
                    .map(|chunk| format!("{STEP}{}\n", command(chunk)))
                    .collect::<String>()
            )
        }
    };
    format!(
        "{source} | {} \\\n  --data-binary @-",
        lines.join(" \\\n  ")
    )
}
