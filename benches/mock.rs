//! Measures `docs mock` under load on loopback, with few endpoints and with many.
//!
//! Run with `cargo bench --bench mock`.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

const CLIENTS: usize = 50;
const DURATION: Duration = Duration::from_secs(30);
/// How often the mock's memory is read during one measurement.
const MEMORY_SAMPLES: u32 = 6;
const SCHEMA: &str = r#"{"required": ["name"], "properties": {"name": {"pattern": "^[a-z0-9-]+$"}, "size": {"minimum": 1}}}"#;
const BODY: &str = r#"{"name": "north-7", "size": 3, "tags": ["a", "b"]}"#;

/// A running `docs mock`.
struct MockProcess {
    process: Child,
    /// The host and the port.
    address: String,
}

/// How many requests were sent, and how many of them failed.
#[derive(Default)]
struct RequestCounts {
    sent: usize,
    failed: usize,
}

/// Writes `api.json`, with this many resources of one endpoint each.
fn write_api(folder: &Path, endpoints: usize) {
    let mut resources = Vec::new();
    for number in 0..endpoints {
        let link = format!(
            r##"{{"method": "PUT", "href": "/r{number}/{{id}}", "schema": {SCHEMA}, "targetSchema": {SCHEMA}}}"##
        );
        resources.push(format!(r#""r{number}": {{"links": [{link}]}}"#));
    }
    let api = format!(r#"{{"definitions": {{{}}}}}"#, resources.join(","));

    std::fs::create_dir_all(folder).expect("a folder");
    std::fs::write(folder.join("api.json"), api).expect("a schema");
}

fn start_mock(folder: &Path) -> MockProcess {
    let mut process = Command::new(env!("CARGO_BIN_EXE_docs"))
        .args(["mock", "api.json", "--port", "0"])
        .current_dir(folder)
        .stderr(Stdio::piped())
        .spawn()
        .expect("the mock");

    let stderr = process.stderr.take().expect("its log");
    let mut log = BufReader::new(stderr).lines().map_while(Result::ok);
    let first_line = log.next().expect("its first line");
    // The rest of the log is read too, so that the mock never waits on a full pipe.
    thread::spawn(move || log.count());

    let (_, after_scheme) = first_line.split_once("http://").expect("its URL");
    let address = after_scheme.split(' ').next().expect("its address");
    MockProcess {
        process,
        address: address.to_owned(),
    }
}

/// Sends one request to the endpoint of this number, and returns the whole reply.
fn send_request(address: &str, endpoint: usize) -> io::Result<String> {
    let request = format!(
        "PUT /r{endpoint}/7 HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n{BODY}",
        BODY.len()
    );
    let mut stream = TcpStream::connect(address)?;
    stream.write_all(request.as_bytes())?;

    let mut reply = String::new();
    stream.read_to_string(&mut reply)?;
    Ok(reply)
}

/// Sends requests until `end`. Together, the clients go round all the endpoints.
fn run_client(client: usize, address: &str, endpoints: usize, end: Instant) -> RequestCounts {
    let mut counts = RequestCounts::default();
    while Instant::now() < end {
        let endpoint = (client + counts.sent * CLIENTS) % endpoints;
        let reply = send_request(address, endpoint);

        counts.sent += 1;
        if !reply.is_ok_and(|reply| reply.starts_with("HTTP/1.1 200")) {
            counts.failed += 1;
        }
    }
    counts
}

/// Returns the resident memory of `process` in megabytes, on Linux.
fn resident_megabytes(process: &Child) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).ok()?;
    let (_, row) = status.split_once("VmRSS:")?;
    let kilobytes: usize = row.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes / 1024)
}

/// Reads the memory of `process` at even intervals, for the length of one measurement.
fn sample_memory(process: &Child) -> Vec<usize> {
    let mut samples = Vec::new();
    for _ in 0..MEMORY_SAMPLES {
        thread::sleep(DURATION / MEMORY_SAMPLES);
        if let Some(megabytes) = resident_megabytes(process) {
            samples.push(megabytes);
        }
    }
    samples
}

/// Puts a mock with this many endpoints under load, and prints the figures. Returns the requests a second.
fn measure(endpoints: usize) -> f64 {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mock");
    write_api(&folder, endpoints);
    let mut mock = start_mock(&folder);

    let end = Instant::now() + DURATION;
    let mut clients = Vec::new();
    for client in 0..CLIENTS {
        let address = mock.address.clone();
        clients.push(thread::spawn(move || {
            run_client(client, &address, endpoints, end)
        }));
    }
    let memory = sample_memory(&mock.process);

    let mut total = RequestCounts::default();
    for client in clients {
        let counts = client.join().expect("a client");
        total.sent += counts.sent;
        total.failed += counts.failed;
    }
    mock.process.kill().expect("its end");
    mock.process.wait().expect("its end");

    let rate = total.sent as f64 / DURATION.as_secs_f64();
    let errors = total.failed;
    println!(
        "{endpoints} endpoints: {rate:.0} requests a second, {errors} errors, MB at each sixth of the time {memory:?}"
    );
    rate
}

fn main() {
    let with_few = measure(10);
    let with_many = measure(5_000);
    println!(
        "With many endpoints, the rate is {:.2} times that with few",
        with_many / with_few
    );
}
