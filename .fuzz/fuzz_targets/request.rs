//! Sends any bytes as a request to a mock of `request_api/`, which this process runs on loopback.

#![no_main]

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::LazyLock;

use hyperdocs::{Generator, Mock, MockOptions};

static MOCK: LazyLock<std::sync::Mutex<Mock>> = LazyLock::new(|| {
    let mut options = MockOptions::default();
    options.port = Some(0);
    options.state = true;
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/request_api");
    Generator::new()
        .folder(folder)
        .mock(&options)
        .expect("a mock")
        .into()
});

/// Adds a `Content-Length` to an input whose head ends in `\n\n`. Without this, most changes to a body would only
/// make it disagree with its length.
fn with_a_length(bytes: &[u8]) -> Vec<u8> {
    let Some(end) = bytes.windows(2).position(|pair| pair == b"\n\n") else {
        return bytes.to_vec();
    };
    let head = &bytes[..end];
    let body = &bytes[end + 2..];
    [
        head,
        format!("\r\nContent-Length: {}\r\n\r\n", body.len()).as_bytes(),
        body,
    ]
    .concat()
}

/// Returns whether `request` has a whole head. The server hangs up on a part of one, and on the start of HTTP/2.
fn needs_a_reply(request: &[u8]) -> bool {
    let request = request.trim_ascii_start();
    let has_whole_head = request.windows(4).any(|bytes| bytes == b"\r\n\r\n");
    has_whole_head && !request.starts_with(b"PRI * HTTP/2.0")
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let address = MOCK.lock().expect("the mock").url()["http://".len()..]
        .trim_end_matches('/')
        .to_owned();
    let mut stream = TcpStream::connect(address).expect("a connection");
    let request = with_a_length(bytes);
    let mut reply = Vec::new();

    // The server keeps a connection alive until it sees the end of what the client sends.
    let sent = stream
        .write_all(&request)
        .and_then(|()| stream.shutdown(Shutdown::Write));
    if sent.and_then(|()| stream.read_to_end(&mut reply)).is_ok() {
        assert!(
            reply.starts_with(b"HTTP/1.") || (reply.is_empty() && !needs_a_reply(&request)),
            "no reply"
        );
    }
});
