//! `docs mock` under load on loopback, with few endpoints and with many. Run with `cargo bench --bench mock`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

const CLIENTS: usize = 50;
const DURATION: Duration = Duration::from_secs(30);
const BODY: &str = r#"{"name": "north-7", "size": 3, "tags": ["a", "b"]}"#;

fn write_api(folder: &Path, endpoints: usize) {
    let schema = r#"{"required": ["name"], "properties": {"name": {"pattern": "^[a-z0-9-]+$"}, "size": {"minimum": 1}}}"#;
    let resource = |at| {
        let link = format!(
            r##"{{"method": "PUT", "href": "/r{at}/{{id}}", "schema": {schema}, "targetSchema": {schema}}}"##
        );
        format!(r#""r{at}": {{"links": [{link}]}}"#)
    };
    let resources: Vec<_> = (0..endpoints).map(resource).collect();
    std::fs::create_dir_all(folder).expect("a folder");
    std::fs::write(
        folder.join("api.json"),
        format!(r#"{{"definitions": {{{}}}}}"#, resources.join(",")),
    )
    .expect("a schema");
}

/// The process, and its address.
fn start(folder: &Path) -> (Child, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_docs"));
    command
        .args(["mock", "api.json", "--port", "0"])
        .current_dir(folder)
        .stderr(Stdio::piped());
    let mut mock = command.spawn().expect("the mock");
    let mut log = BufReader::new(mock.stderr.take().expect("its log"))
        .lines()
        .map_while(Result::ok);
    let first = log.next().expect("its first line");
    thread::spawn(move || log.count());
    (
        mock,
        first
            .split("http://")
            .nth(1)
            .and_then(|rest| rest.split(' ').next())
            .expect("its address")
            .to_owned(),
    )
}

fn succeeds(address: &str, endpoint: usize) -> bool {
    let head = format!(
        "PUT /r{endpoint}/7 HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: {}",
        BODY.len()
    );
    let mut reply = String::new();
    let sent = TcpStream::connect(address).and_then(|mut stream| {
        stream.write_all(format!("{head}\r\n\r\n{BODY}").as_bytes())?;
        stream.read_to_string(&mut reply)
    });
    sent.is_ok() && reply.starts_with("HTTP/1.1 200")
}

/// On Linux.
fn megabytes(process: &Child) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).ok()?;
    Some(
        status
            .split_once("VmRSS:")?
            .1
            .split_whitespace()
            .next()?
            .parse::<usize>()
            .ok()?
            / 1024,
    )
}

/// Prints the figures, and gives the requests a second. The clients go round all the endpoints.
fn measure(endpoints: usize) -> f64 {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mock");
    write_api(&folder, endpoints);
    let (mut mock, address) = start(&folder);
    let (address, end) = (&address, Instant::now() + DURATION);
    let (outcomes, memory): (Vec<bool>, _) = thread::scope(|scope| {
        let client = |first| {
            let turns = (first..)
                .step_by(CLIENTS)
                .take_while(move |_| Instant::now() < end);
            scope.spawn(move || {
                turns
                    .map(|turn| succeeds(address, turn % endpoints))
                    .collect::<Vec<_>>()
            })
        };
        let clients: Vec<_> = (0..CLIENTS).map(client).collect();
        let memory: Vec<_> = (0..6)
            .inspect(|_| thread::sleep(DURATION / 6))
            .filter_map(|_| megabytes(&mock))
            .collect();
        (
            clients
                .into_iter()
                .flat_map(|client| client.join().expect("a client"))
                .collect(),
            memory,
        )
    });
    mock.kill().and_then(|()| mock.wait()).expect("its end");
    let rate = outcomes.len() as f64 / DURATION.as_secs_f64();
    let errors = outcomes.iter().filter(|succeeded| !**succeeded).count();
    println!(
        "{endpoints} endpoints: {rate:.0} requests a second, {errors} errors, MB at each sixth of the time {memory:?}"
    );
    rate
}

fn main() {
    let (few, many) = (measure(10), measure(5_000));
    println!(
        "With many endpoints, the rate is {:.2} times that with few",
        many / few
    );
}
