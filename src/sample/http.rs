//! The request as it goes over the wire, with plain line ends in its head.

use super::call::{Call, Layout};

pub fn write(call: &Call) -> String {
    let mut text = head(call).join("\n");
    // Only the reader knows how long a file is.
    if call.has_body() && !call.reads_a_file() {
        text += &format!("\nContent-Length: {}", call.text.len());
    }
    if call.has_body() {
        text.extend(["\n\n", call.text]);
    }
    text
}

/// The request line and the headers, but for `Content-Length`.
pub fn head(call: &Call) -> Vec<String> {
    let mut lines = vec![format!("{} {} HTTP/1.1", call.method, call.address.target)];
    lines.extend((!call.has_header(&["host"])).then(|| format!("Host: {}", call.address.host)));
    lines.extend(call.headers(Layout::BySample).into_iter().map(|(name, value)| format!("{name}: {value}")));
    lines
}
