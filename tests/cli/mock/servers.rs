//! The HTTP of the mock's server and of the preview's, on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;

use flate2::Compression;
use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};
use serde_json::json;

use crate::support::server::*;
use crate::support::*;

const BOOK: &[u8] = br#"{"title": "Emma"}"#;
const GET: &[u8] = b"GET /books HTTP/1.1\r\n\r\n";

fn shop() -> Project {
    Project::of(&json!({"title": "Book", "links": [
        {"method": "GET", "href": "/books", "targetSchema": {"const": "listed"}},
        {"method": "POST", "href": "/books", "schema": {"type": "object", "required": ["title"]}},
    ]}))
}

fn post(encoding: &str, body: &[u8]) -> Vec<u8> {
    let head = format!(
        "POST /books HTTP/1.1\r\nContent-Type: application/json\r\n\
         Content-Encoding: {encoding}\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    [head.as_bytes(), body].concat()
}

fn encoded(mut encoder: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoder.read_to_end(&mut bytes).unwrap();
    bytes
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    encoded(GzEncoder::new(bytes, Compression::fast()))
}

#[test]
fn compressed_bodies_are_decoded_within_the_limit() {
    let mock = Server::start(shop(), "mock --port 0");
    let zlib = encoded(ZlibEncoder::new(BOOK, Compression::fast()));
    let raw_deflate = encoded(DeflateEncoder::new(BOOK, Compression::fast()));
    let eleven_megabytes = gzip(&[b' '; 100_000]).repeat(110);

    for (encoding, body, status) in [
        ("gzip", gzip(BOOK), "200"),
        (
            "X-GZIP",
            [gzip(&BOOK[..5]), gzip(&BOOK[5..])].concat(),
            "200",
        ),
        ("deflate, gzip", gzip(&zlib), "200"),
        ("deflate", zlib, "200"),
        ("deflate", raw_deflate, "200"),
        ("identity", BOOK.to_vec(), "200"),
        ("gzip", gzip(b"{}"), "422"),
        ("gzip", BOOK.to_vec(), "400"),
        ("gzip", gzip(BOOK)[..20].to_vec(), "400"),
        ("gzip", eleven_megabytes, "413"),
        ("gzip,gzip,gzip,gzip,gzip", gzip(BOOK), "415"),
    ] {
        let reply = reply_on(mock.begin(&post(encoding, &body)));
        assert_eq!(&reply[9..12], status, "{encoding}: {reply}");
    }
    assert_has(
        &reply_on(mock.begin(&post("br", BOOK))),
        &[" 415 ", "Accept-Encoding: gzip, deflate\r"],
    );
}

#[test]
fn one_connection_carries_many_requests_even_after_a_refusal() {
    let mock = Server::start(shop(), "mock --port 0 --delay 1");
    let requests = [GET, &post("br", BOOK), b"HEAD /books HTTP/1.1\r\n\r\n", GET].concat();
    let replies = reply_on(mock.begin(&requests));

    assert_eq!(replies.matches("HTTP/1.1 200").count(), 3, "{replies}");
    assert_eq!(replies.matches("\r\nDate: ").count(), 4);
    assert_eq!(replies.matches("listed").count(), 2);
}

#[test]
fn delayed_replies_hold_no_thread() {
    let mock = Server::start(shop(), "mock --port 0 --delay 3600000");
    let waiting: Vec<_> = (0..100).map(|_| mock.begin(GET)).collect();
    until("an answer to each request", || {
        mock.log().matches("GET /books 200").count() == waiting.len()
    });

    for stream in waiting {
        stream.set_nonblocking(true).unwrap();
        assert!(stream.peek(&mut [0]).is_err());
    }
}

#[test]
fn a_log_that_nobody_reads_holds_up_no_reply() {
    let project = shop();
    let mut command = project.command("mock --port 0");
    let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(process.stderr.take().unwrap()).lines();
    let first_line = log.next().unwrap().unwrap();
    let (_, after_host) = first_line.split_once("127.0.0.1:").unwrap();
    let port = after_host
        .split(['/', ' '])
        .next()
        .unwrap()
        .parse()
        .unwrap();
    let mock = Server {
        project,
        process,
        port,
    };

    // These lines are several times what a pipe holds.
    let request = format!("GET /{} HTTP/1.1\r\n\r\n", "a".repeat(250));
    for _ in 0..20 {
        let replies = reply_on(mock.begin(request.repeat(50).as_bytes()));
        assert_eq!(replies.matches("HTTP/1.1 404").count(), 50);
    }
}

#[test]
fn the_preview_refuses_bodies_and_outlives_any_claimed_length() {
    let watch = Server::start(shop(), "watch --port 0");
    for length in ["100000000000000", "18446744073709551615"] {
        let request = format!("GET / HTTP/1.1\r\nContent-Length: {length}\r\n\r\n");
        let mut lines = BufReader::new(watch.begin(request.as_bytes())).lines();
        assert!(lines.any(|line| line.unwrap().starts_with("HTTP/1.1 413")));
    }
    for rest in [
        "Content-Length: 2\r\n\r\n{}",
        "Content-Length: 5000\r\n\r\n{",
        "Transfer-Encoding: chunked\r\n\r\n1\r\na\r\n0\r\n\r\n",
    ] {
        let request = format!("GET / HTTP/1.1\r\n{rest}");
        assert_has(&reply_on(watch.begin(request.as_bytes())), &[" 413 "]);
    }
    watch.expect("/", "200 OK");
    assert_has(&watch.get("/"), &["Connection: close\r", "Date: "]);
}

#[test]
fn the_preview_sends_clients_to_its_mock_under_the_name_that_they_used() {
    let watch = Server::start(shop(), "watch --port 0");
    watch.expect("/", "200 OK");
    let mock_url = format!(
        "http://docs.localhost:{}/__hyperdocs/mock",
        watch.mock_port()
    );

    assert_has(
        &watch.ask("GET /book.html", "docs.localhost:1"),
        &[&format!("data-mock-url=\"{mock_url}\"")],
    );
    assert_has(
        &watch.ask("POST /__hyperdocs/mock/books?a=1", "docs.localhost:1"),
        &[" 307 ", &format!("Location: {mock_url}/books?a=1\r")],
    );
    let preflight =
        b"OPTIONS /__hyperdocs/mock/books HTTP/1.1\r\nAccess-Control-Request-Method: PUT\r\n\r\n";
    assert_has(
        &reply_on(watch.begin(preflight)),
        &[" 204 ", "Allow-Methods: PUT"],
    );
    assert_has(&watch.get_from_mock("/__hyperdocs/mock/books"), &["listed"]);
    assert_has(&watch.get_from_mock("/book.html"), &[" 404 "]);

    let mut stream = TcpStream::connect(("127.0.0.1", watch.mock_port())).unwrap();
    stream
        .write_all(b"GET /__hyperdocs/mock/books HTTP/1.1\r\nHost: rebound.example\r\n\r\n")
        .unwrap();
    assert_has(&reply_on(stream), &[" 403 "]);
}
