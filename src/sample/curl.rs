//! Writes a request as a curl command for any POSIX shell.

use super::request::{BodyChunk, MultipartEncoder, SampleRequest, upload_media_type};
use super::source::indent_later_lines;
use crate::model::{FormPart, PartContent, Payload};
use crate::util::media_type::OCTET_STREAM;
use crate::util::text::replace_char;
use crate::util::uri::encode_query_component;

const INDENT: &str = "  ";
/// Ends a line, and continues the command on the next.
const LINE_CONTINUATION: &str = " \\\n  ";
/// Linux starts no program with an argument of 128 KB. The shell's own `printf` has no such limit.
const MAX_ARGUMENT_BYTES: usize = 100_000;
/// The limit on the text of a part, which leaves room for the escapes that quoting adds.
const MAX_PART_BYTES: usize = MAX_ARGUMENT_BYTES / 8;

pub fn write(request: &SampleRequest) -> String {
    let parts = request.library_parts(fits_a_form_option);

    let mut lines = vec![first_line(request)];
    for (name, value) in request.headers_for_full_url(MultipartEncoder::for_parts(parts)) {
        lines.push(header_option(name, value));
    }
    if request.needs_zero_length() {
        lines.push(header_option("Content-Length", "0"));
    }
    if request.may_get_gzip() {
        lines.push("--compressed".to_owned());
    }

    if let Some(parts) = parts {
        lines.extend(parts.iter().map(form_option));
    } else if let Some(options) = data_options(request) {
        lines.extend(options);
    } else {
        // No option can hold this body, so it is piped in.
        lines.push("--data-binary @-".to_owned());
        let curl = lines.join(LINE_CONTINUATION);
        return format!("{} | {curl}", print_body_command(request));
    }
    lines.join(LINE_CONTINUATION)
}

/// Quotes `text` for the shell. Inside single quotes nothing is special but the quote itself.
fn quote(text: &str) -> String {
    ["'", &replace_char(text, '\'', r"'\''"), "'"].concat()
}

/// Returns `curl` with the method and the URL.
fn first_line(request: &SampleRequest) -> String {
    let url = request.url.full();

    let mut line = "curl ".to_owned();
    if url.contains(['[', ']', '{']) {
        line += "--globoff ";
    }
    line += &method_options(request);
    line += &quote(&url);
    line
}

/// Returns the options that set the method, with a space after them. A plain `GET` needs none.
fn method_options(request: &SampleRequest) -> String {
    match request.method {
        "GET" if !request.has_body() => String::new(),
        // With `-X HEAD` curl waits for a body until the connection closes, but `--head` sends no body.
        "HEAD" if request.has_body() => {
            "-X HEAD -i --ignore-content-length -H 'Connection: close' ".to_owned()
        }
        "HEAD" => "--head ".to_owned(),
        method if needs_no_quotes(method) => format!("-X {method} "),
        method => format!("-X {} ", quote(method)),
    }
}

fn needs_no_quotes(word: &str) -> bool {
    word.bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

fn header_option(name: &str, value: &str) -> String {
    let header = if value.is_empty() {
        // `Name:` would remove the header instead of sending it empty.
        format!("{name};")
    } else {
        format!("{name}: {value}")
    };
    format!("-H {}", quote(&header))
}

/// Returns whether `text` can be written as an argument. An argument cannot hold a NUL, and a web
/// page does not keep a carriage return.
fn can_be_an_argument(text: &str) -> bool {
    !text.contains(['\0', '\r'])
}

/// Returns the `--data` options that send the body, or `None` if no options can.
fn data_options(request: &SampleRequest) -> Option<Vec<String>> {
    let text = request.body_text;
    let options = match request.payload {
        Payload::None => Vec::new(),
        Payload::Json(_) => {
            let json = indent_later_lines(text, INDENT);
            vec![format!("-d {}", quote(&json))]
        }
        Payload::Form(pairs) if !pairs.is_empty() => pairs
            .iter()
            .map(|(name, value)| pair_option(name, value))
            .collect(),
        Payload::File(file) => {
            let argument = format!("@{file}");
            vec![format!("--data-binary {}", quote(&argument))]
        }
        Payload::Form(_) | Payload::Text(_) if can_be_an_argument(text) => {
            vec![format!("--data-raw {}", quote(text))]
        }
        _ => return None,
    };

    let is_too_long = |option: &String| option.len() >= MAX_ARGUMENT_BYTES;
    if options.iter().any(is_too_long) {
        return None;
    }
    Some(options)
}

/// Returns the option that sends one pair of a URL-encoded form.
fn pair_option(name: &str, value: &str) -> String {
    // To curl, an `@` before the `=` names a file to read.
    let name = encode_query_component(name).replace('@', "%40");
    let encoded = encode_query_component(value);

    if name.is_empty() || value.contains(char::is_control) || encoded == value {
        format!("-d {}", quote(&format!("{name}={encoded}")))
    } else {
        format!("--data-urlencode {}", quote(&format!("{name}={value}")))
    }
}

/// Returns whether `-F` or `--form-string` can send `part`.
fn fits_a_form_option(part: &FormPart) -> bool {
    // curl ends a part's name at the first `=`.
    if part.name.contains('=') {
        return false;
    }

    // curl reads a comma as the start of another file.
    if let Some(media_type) = &part.media_type
        && (!media_type.contains('/') || media_type.contains([',', '"']))
    {
        return false;
    }

    match &part.content {
        PartContent::Text(text) => can_be_an_argument(text) && text.len() < MAX_PART_BYTES,
        PartContent::File(_) => true,
    }
}

/// Returns the option that sends one part of a multipart form.
fn form_option(part: &FormPart) -> String {
    let name = &part.name;
    let argument = match (&part.content, &part.media_type) {
        (PartContent::Text(text), None) => {
            return format!("--form-string {}", quote(&format!("{name}={text}")));
        }
        (PartContent::Text(text), Some(media_type)) => {
            format!("{name}={};type={media_type}", quote_form_value(text))
        }
        (PartContent::File(file), _) => {
            let media_type = upload_media_type(part);
            let curl_infers_the_type = media_type == OCTET_STREAM && file.ends_with(".bin");
            if curl_infers_the_type {
                format!("{name}=@{file}")
            } else {
                format!("{name}=@{file};type={media_type}")
            }
        }
    };
    format!("-F {}", quote(&argument))
}

/// Puts a value of `-F` in double quotes if curl would otherwise read a meaning into it.
fn quote_form_value(text: &str) -> String {
    if text.contains(';') || text.starts_with(['@', '<', '(', '"']) || text.trim() != text {
        let escaped = text.replace('\\', r"\\").replace('"', "\\\"");
        format!("\"{escaped}\"")
    } else {
        text.to_owned()
    }
}

/// Returns a shell command that prints the body. Several chunks make a group in braces.
fn print_body_command(request: &SampleRequest) -> String {
    let chunks = request.body_chunks();
    if let [only] = chunks.as_slice() {
        return print_chunk_command(only);
    }

    let mut group = "{\n".to_owned();
    for chunk in &chunks {
        group += &format!("{INDENT}{}\n", print_chunk_command(chunk));
    }
    group + "}"
}

fn print_chunk_command(chunk: &BodyChunk) -> String {
    match chunk {
        BodyChunk::Text(text) => {
            let escaped = text
                .replace('\\', r"\\")
                .replace('\0', r"\0000")
                .replace('\r', r"\r");
            format!("printf %b {}", quote(&escaped))
        }
        BodyChunk::File(file) => format!("cat {}", quote(file)),
    }
}
