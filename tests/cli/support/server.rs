//! A running `docs watch` or `docs mock`, and requests to it on loopback.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::Child;
use std::time::{Duration, Instant};

use crate::support::*;

pub struct Server {
    pub project: Project,
    pub process: Child,
    pub port: u16,
}

#[track_caller]
pub fn until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "never saw {what}"
        );
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Server {
    pub fn start(project: Project, arguments: &str) -> Self {
        let log = std::fs::File::create(project.path("log.txt")).unwrap();
        let process = project.command(arguments).stderr(log).spawn().unwrap();
        until("the first line", || project.read("log.txt").contains('\n'));
        let port = |rest: &str| rest.split(['/', ' ']).next().unwrap().parse().unwrap();
        let port = project
            .read("log.txt")
            .split("http://127.0.0.1:")
            .nth(1)
            .map_or(0, port);
        Self {
            project,
            process,
            port,
        }
    }

    pub fn log(&self) -> String {
        self.project.read("log.txt")
    }

    /// A connection on which `bytes` have been sent.
    pub fn begin(&self, bytes: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        stream.write_all(bytes).unwrap();
        stream
    }

    pub fn ask(&self, request: &str, host: &str) -> String {
        reply_on(self.begin(format!("{request} HTTP/1.1\r\nHost: {host}\r\n\r\n").as_bytes()))
    }

    pub fn get(&self, path: &str) -> String {
        self.ask(&format!("GET {path}"), "localhost")
    }

    /// The port to which `docs watch` redirects the requests for its mock.
    pub fn mock_port(&self) -> u16 {
        let reply = self.get("/__hyperdocs/mock");
        let (_, rest) = reply.split_once("Location: http://localhost:").unwrap();
        rest.split('/').next().unwrap().parse().unwrap()
    }

    /// Sends a GET to the mock of `docs watch`.
    pub fn get_from_mock(&self, path: &str) -> String {
        let mut stream = TcpStream::connect(("127.0.0.1", self.mock_port())).unwrap();
        let request = format!("GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n");
        stream.write_all(request.as_bytes()).unwrap();
        reply_on(stream)
    }

    /// As most editors save: by renaming another file over it.
    pub fn save(&self, name: &str, text: &str) {
        self.project.write(&format!("{name}~"), text);
        std::fs::rename(
            self.project.path(&format!("{name}~")),
            self.project.path(name),
        )
        .unwrap();
    }

    #[track_caller]
    pub fn expect(&self, path: &str, text: &str) {
        until(text, || self.get(path).contains(text));
    }
}

/// Tells the server that no more will be sent, and returns all that it answers.
pub fn reply_on(stream: TcpStream) -> String {
    // This fails if the server has closed the connection already.
    let _ = stream.shutdown(Shutdown::Write);
    read_until_closed(stream)
}

pub fn read_until_closed(mut stream: TcpStream) -> String {
    let mut reply = String::new();
    stream.read_to_string(&mut reply).unwrap();
    reply
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
