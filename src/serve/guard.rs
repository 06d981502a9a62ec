//! What stands between a client and tiny_http, and passes on only whole requests that keep to the limits.
//!
//! tiny_http has no timeout and no limit. It buffers a header of any length, allocates whatever `Content-Length`
//! claims, and can leave a connection waiting behind a slow one.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, percent_encode};

use super::{Request, Service};
use crate::limits::{REQUEST_BYTES, REQUEST_HEAD_BYTES, REQUEST_TIME};

/// tiny_http takes only ASCII, so the values of headers reach it with escapes.
const IN_A_HEADER: &AsciiSet = &AsciiSet::EMPTY.add(b'%');
/// These are about the connection, and end here.
const OWN_HEADERS: [&str; 4] = [
    "content-length",
    "transfer-encoding",
    "connection",
    "expect",
];
/// How long a refused client may go on sending. To close on it earlier would wipe out the refusal.
const LINGER: Duration = Duration::from_secs(2);

enum Refusal {
    /// The client sent nothing, as a browser does on a connection that it opens ahead of need.
    Silent,
    Malformed(&'static str),
    TooSlow,
    HeadTooLarge,
    BodyTooLarge,
}

/// A client that has only so long to send.
struct Hurried<'s> {
    client: &'s TcpStream,
    deadline: Instant,
}

impl<'s> Hurried<'s> {
    fn new(client: &'s TcpStream, time: Duration) -> Self {
        Self {
            client,
            deadline: Instant::now() + time,
        }
    }
}

impl Read for Hurried<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self
            .deadline
            .checked_duration_since(Instant::now())
            .filter(|left| !left.is_zero());
        self.client
            .set_read_timeout(Some(left.ok_or(ErrorKind::TimedOut)?))?;
        self.client.read(buffer)
    }
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::TimedOut | ErrorKind::WouldBlock => Self::TooSlow,
            _ => Self::Malformed("The request breaks off, or its chunks are malformed."),
        }
    }
}

impl Refusal {
    fn explanation(&self) -> Option<(u16, String)> {
        Some(match self {
            Self::Silent => return None,
            Self::Malformed(why) => (400, (*why).to_owned()),
            Self::TooSlow => (
                408,
                format!(
                    "The request did not arrive within {} seconds.",
                    REQUEST_TIME.as_secs()
                ),
            ),
            Self::HeadTooLarge => (
                431,
                format!(
                    "The URL and headers are over {} KB.",
                    REQUEST_HEAD_BYTES >> 10
                ),
            ),
            Self::BodyTooLarge => (
                413,
                format!("The body is over {} MB.", REQUEST_BYTES / 1_000_000),
            ),
        })
    }
}

/// Takes one request from `client`, and gives it the reply of the server at `inner`, or a refusal.
pub fn serve(mut client: &TcpStream, inner: SocketAddr, service: &dyn Service) -> io::Result<()> {
    client.set_write_timeout(Some(REQUEST_TIME))?;
    let mut request = Request::default();
    let Err(refusal) = receive(client, &mut request) else {
        return client.write_all(&pass_on(request, inner)?);
    };
    let Some((status, why)) = refusal.explanation() else {
        return Ok(());
    };
    client.write_all(
        &service
            .refuse(&request, status, &why)
            .into_bytes(&request.method),
    )?;
    client.shutdown(Shutdown::Write)?;
    io::copy(&mut Hurried::new(client, LINGER), &mut io::sink()).map(drop)
}

/// After a refusal, `request` holds what had arrived.
fn receive(mut client: &TcpStream, request: &mut Request) -> Result<(), Refusal> {
    let mut reader = BufReader::new(Hurried::new(client, REQUEST_TIME));
    if !reader.fill_buf().is_ok_and(|start| !start.is_empty()) {
        return Err(Refusal::Silent);
    }
    read_head(&mut (&mut reader).take(REQUEST_HEAD_BYTES as u64), request)?;
    let length = stated_length(request)?;
    if request.header("Expect").is_some() {
        client.write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
    }
    match length {
        Some(length) => reader.take(length as u64).read_to_end(&mut request.body)?,
        None => {
            // Twice the limit leaves room for the sizes of the chunks, and for no endless one.
            let chunks = chunked_transfer::Decoder::new(reader.take(2 * REQUEST_BYTES as u64));
            chunks
                .take(REQUEST_BYTES as u64 + 1)
                .read_to_end(&mut request.body)?
        }
    };
    match request.body.len() {
        arrived if arrived > REQUEST_BYTES => Err(Refusal::BodyTooLarge),
        arrived if length.is_some_and(|length| arrived < length) => Err(Refusal::Malformed(
            "The body is shorter than its Content-Length.",
        )),
        _ => Ok(()),
    }
}

fn read_head(head: &mut io::Take<impl BufRead>, request: &mut Request) -> Result<(), Refusal> {
    let first = next_line(head)?;
    match first.split(' ').collect::<Vec<_>>()[..] {
        [method, target, "HTTP/1.1" | "HTTP/1.0"]
            if crate::util::uri::is_token(method) && !target.is_empty() =>
        {
            (request.method, request.target) = (method.to_owned(), target.to_owned());
        }
        _ => return Err(Refusal::Malformed("This is no HTTP/1.1 request.")),
    }
    loop {
        let line = next_line(head)?;
        match line
            .split_once(':')
            .filter(|(name, _)| crate::util::uri::is_token(name))
        {
            Some((name, value)) => request
                .headers
                .push((name.to_owned(), value.trim().to_owned())),
            None if line.is_empty() => return Ok(()),
            None => return Err(Refusal::Malformed("A header has no name.")),
        }
    }
}

fn next_line(head: &mut io::Take<impl BufRead>) -> Result<String, Refusal> {
    let mut line = Vec::new();
    head.read_until(b'\n', &mut line)?;
    match line.ends_with(b"\n") {
        true => Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned()),
        false if head.limit() == 0 => Err(Refusal::HeadTooLarge),
        false => Err(Refusal::Malformed("The request breaks off in its headers.")),
    }
}

/// `None` for a body that comes in chunks.
fn stated_length(request: &Request) -> Result<Option<usize>, Refusal> {
    if request.header("Transfer-Encoding").is_some() {
        return Ok(None);
    }
    let Some(digits) = request.header("Content-Length") else {
        return Ok(Some(0));
    };
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Refusal::Malformed("Content-Length is not one number."));
    }
    digits
        .parse()
        .ok()
        .filter(|length| *length <= REQUEST_BYTES)
        .map(Some)
        .ok_or(Refusal::BodyTooLarge)
}

/// The whole reply, so that a client that stops reading holds no thread of tiny_http's.
fn pass_on(request: Request, inner: SocketAddr) -> io::Result<Vec<u8>> {
    let target = percent_encode(request.target.as_bytes(), percent_encoding::CONTROLS);
    let mut head = format!("{} {target} HTTP/1.1\r\n", request.method);
    let is_passed_on = |name: &str| !OWN_HEADERS.iter().any(|own| own.eq_ignore_ascii_case(name));
    for (name, value) in request
        .headers
        .iter()
        .filter(|(name, _)| is_passed_on(name))
    {
        head += &format!(
            "{name}: {}\r\n",
            percent_encode(value.as_bytes(), IN_A_HEADER)
        );
    }
    head += &format!(
        "Content-Length: {}\r\nConnection: close\r\n\r\n",
        request.body.len()
    );
    let (mut server, mut reply) = (TcpStream::connect(inner)?, Vec::new());
    server.write_all(&[head.into_bytes(), request.body].concat())?;
    server.read_to_end(&mut reply).map(|_| reply)
}
