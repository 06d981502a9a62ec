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
    let line = |(name, value): (&str, &str)| [name, ": ", value].concat();
    let host = (!call.has_header(&["host"])).then_some(("Host", call.address.host));
    let mut lines = vec![[call.method, &call.address.target, "HTTP/1.1"].join(" ")];
    lines.extend(
        host.into_iter()
            .chain(call.headers(Layout::BySample))
            .map(line),
    );
    lines
}
