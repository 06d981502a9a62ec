//! Reads one HTTP/1.1 request from a client, within the limits on time and size.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Take, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use super::HttpRequest;
use crate::limits::{REQUEST_BYTES, REQUEST_HEAD_BYTES, REQUEST_TIME};
use crate::util::uri::is_http_token;

/// Why no whole request has arrived.
pub enum ReceiveError {
    /// The client sent nothing, as a browser does on a connection that it opens ahead of need.
    NothingSent,
    /// The request is not valid HTTP, for this reason.
    Malformed(&'static str),
    TimedOut,
    HeadTooLarge,
    BodyTooLarge,
}

impl ReceiveError {
    /// Returns what the client is told, or `None` if the connection is closed without a reply.
    pub fn status_and_reason(&self) -> Option<(u16, String)> {
        match self {
            Self::NothingSent => None,
            Self::Malformed(reason) => Some((400, (*reason).to_owned())),
            Self::TimedOut => {
                let seconds = REQUEST_TIME.as_secs();
                Some((
                    408,
                    format!("The request did not arrive within {seconds} seconds."),
                ))
            }
            Self::HeadTooLarge => {
                let kilobytes = REQUEST_HEAD_BYTES / 1024;
                Some((431, format!("The URL and headers are over {kilobytes} KB.")))
            }
            Self::BodyTooLarge => {
                let megabytes = REQUEST_BYTES / 1_000_000;
                Some((413, format!("The body is over {megabytes} MB.")))
            }
        }
    }
}

impl From<io::Error> for ReceiveError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::TimedOut | ErrorKind::WouldBlock => Self::TimedOut,
            _ => Self::Malformed("The request breaks off, or its chunks are malformed."),
        }
    }
}

/// Reads from a client with one deadline for all reads together. A timeout for each read would let a client
/// that sends a byte now and then stay for ever.
pub struct DeadlineReader<'s> {
    client: &'s TcpStream,
    deadline: Instant,
}

impl<'s> DeadlineReader<'s> {
    pub fn new(client: &'s TcpStream, time_limit: Duration) -> Self {
        Self {
            client,
            deadline: Instant::now() + time_limit,
        }
    }
}

impl Read for DeadlineReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let remaining = self.deadline.saturating_duration_since(Instant::now());
        if remaining.is_zero() {
            return Err(ErrorKind::TimedOut.into());
        }

        self.client.set_read_timeout(Some(remaining))?;
        self.client.read(buffer)
    }
}

/// How the end of a request's body is known.
enum BodyFraming {
    /// The body has this many bytes.
    Length(usize),
    Chunked,
}

/// Reads a request from `client` into `request`. After an error, `request` holds what had arrived.
pub fn receive(mut client: &TcpStream, request: &mut HttpRequest) -> Result<(), ReceiveError> {
    let mut reader = BufReader::new(DeadlineReader::new(client, REQUEST_TIME));
    let has_sent_anything = reader.fill_buf().is_ok_and(|start| !start.is_empty());
    if !has_sent_anything {
        return Err(ReceiveError::NothingSent);
    }

    let mut head = reader.by_ref().take(REQUEST_HEAD_BYTES as u64);
    read_request_line(&mut head, request)?;
    read_headers(&mut head, request)?;

    let framing = body_framing(request)?;
    if request.header("Expect").is_some() {
        client.write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
    }

    match framing {
        BodyFraming::Length(length) => read_sized_body(reader, length, &mut request.body),
        BodyFraming::Chunked => read_chunked_body(reader, &mut request.body),
    }
}

fn read_request_line(
    head: &mut Take<impl BufRead>,
    request: &mut HttpRequest,
) -> Result<(), ReceiveError> {
    let line = read_line(head)?;
    let words: Vec<_> = line.split(' ').collect();

    match words[..] {
        [method, target, "HTTP/1.1" | "HTTP/1.0"]
            if is_http_token(method) && !target.is_empty() =>
        {
            request.method = method.to_owned();
            request.target = target.to_owned();
            Ok(())
        }
        _ => Err(ReceiveError::Malformed("This is no HTTP/1.1 request.")),
    }
}

/// Reads the headers, and the blank line that ends them.
fn read_headers(
    head: &mut Take<impl BufRead>,
    request: &mut HttpRequest,
) -> Result<(), ReceiveError> {
    loop {
        let line = read_line(head)?;
        if line.is_empty() {
            return Ok(());
        }

        match line.split_once(':') {
            Some((name, value)) if is_http_token(name) => {
                request
                    .headers
                    .push((name.to_owned(), value.trim().to_owned()));
            }
            _ => return Err(ReceiveError::Malformed("A header has no name.")),
        }
    }
}

/// Reads one line of the head, and returns it without the white space at its end.
fn read_line(head: &mut Take<impl BufRead>) -> Result<String, ReceiveError> {
    let mut line = Vec::new();
    head.read_until(b'\n', &mut line)?;

    if line.ends_with(b"\n") {
        Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
    } else if head.limit() == 0 {
        Err(ReceiveError::HeadTooLarge)
    } else {
        Err(ReceiveError::Malformed(
            "The request breaks off in its headers.",
        ))
    }
}

/// Reads from the headers how the body is sent. A `Content-Length` past the limit is an error.
fn body_framing(request: &HttpRequest) -> Result<BodyFraming, ReceiveError> {
    if request.header("Transfer-Encoding").is_some() {
        return Ok(BodyFraming::Chunked);
    }
    let Some(digits) = request.header("Content-Length") else {
        return Ok(BodyFraming::Length(0));
    };
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(ReceiveError::Malformed("Content-Length is not one number."));
    }

    match digits.parse() {
        Ok(length) if length <= REQUEST_BYTES => Ok(BodyFraming::Length(length)),
        _ => Err(ReceiveError::BodyTooLarge),
    }
}

fn read_sized_body(
    reader: impl Read,
    length: usize,
    body: &mut Vec<u8>,
) -> Result<(), ReceiveError> {
    reader.take(length as u64).read_to_end(body)?;
    if body.len() < length {
        return Err(ReceiveError::Malformed(
            "The body is shorter than its Content-Length.",
        ));
    }
    Ok(())
}

fn read_chunked_body(reader: impl Read, body: &mut Vec<u8>) -> Result<(), ReceiveError> {
    // Twice the limit leaves room for the lines that give the chunks' sizes, but not for an endless one.
    let encoded = reader.take(2 * REQUEST_BYTES as u64);
    let decoded = chunked_transfer::Decoder::new(encoded);

    // One byte more than the limit shows whether the body is too large.
    decoded.take(REQUEST_BYTES as u64 + 1).read_to_end(body)?;
    if body.len() > REQUEST_BYTES {
        return Err(ReceiveError::BodyTooLarge);
    }
    Ok(())
}
