//! Writes a request as an HTTP/1.1 message. The lines of its head end with `\n` instead of `\r\n`.

use super::request::{MultipartEncoder, SampleRequest};

pub fn write(request: &SampleRequest) -> String {
    let mut message = head_lines(request).join("\n");
    if request.needs_zero_length() {
        message += "\nContent-Length: 0";
    }
    if !request.has_body() {
        return message;
    }

    // Only the reader knows how long a file is.
    if !request.reads_a_file() {
        message += &format!("\nContent-Length: {}", request.body_text.len());
    }
    message += "\n\n";
    message += request.body_text;
    message
}

/// Returns the request line and a line for each header except `Content-Length`.
pub fn head_lines(request: &SampleRequest) -> Vec<String> {
    let request_line = format!("{} {} HTTP/1.1", request.method, request.url.target);

    let mut lines = vec![request_line];
    if !request.has_any_header(&["host"]) {
        lines.push(format!("Host: {}", request.url.host));
    }
    for (name, value) in request.headers(MultipartEncoder::Sample) {
        lines.push(format!("{name}: {value}"));
    }
    lines
}
