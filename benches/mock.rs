//! Measures `docs mock` beside Prism, on the same OpenAPI document, with keep-alive on loopback.
//!
//! Run with `cargo bench --bench mock`. The first run installs Prism from npm into `target/`. `DOCS` names another
//! binary to measure, and `MOCK_SECONDS` another length for each measurement.

use std::env;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

const PRISM_VERSION: &str = "5.14.2";
const CLIENTS: usize = 50;
const DEFAULT_SECONDS: u64 = 30;
/// The load before each measurement, in which Node.js compiles Prism and the mock starts its threads.
const WARM_UP: Duration = Duration::from_secs(3);
/// How long a client waits for a reply before it counts an error.
const REPLY_TIMEOUT: Duration = Duration::from_secs(10);
const FEW_ENDPOINTS: usize = 10;
const MANY_ENDPOINTS: usize = 5_000;

const OPERATION: &str = r##"{
  "parameters": [{"name": "id", "in": "path", "required": true, "schema": {"type": "integer"}}],
  "requestBody": {"required": true, "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Item"}}}},
  "responses": {"200": {"description": "Saved.", "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Item"}}}}}
}"##;
const SCHEMA: &str = r#"{"type": "object", "required": ["name"], "properties": {
  "name": {"type": "string", "pattern": "^[a-z0-9-]+$", "example": "north-1"},
  "size": {"type": "integer", "minimum": 1},
  "tags": {"type": "array", "items": {"type": "string"}}
}}"#;
const BODY: &str = r#"{"name": "north-7", "size": 3, "tags": ["a", "b"]}"#;

/// A running mock, which is ended when this is dropped.
struct MockProcess {
    process: Child,
    /// The host and the port.
    address: String,
}

impl Drop for MockProcess {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// How many requests got a 200, and how many did not.
#[derive(Default)]
struct RequestCounts {
    answered: usize,
    failed: usize,
}

/// Writes an OpenAPI document with this many endpoints, and returns its path.
fn write_api(folder: &Path, endpoints: usize) -> PathBuf {
    let paths: Vec<_> = (0..endpoints)
        .map(|number| format!(r#""/r{number}/{{id}}": {{"put": {OPERATION}}}"#))
        .collect();
    let paths = paths.join(",");
    let api = format!(
        r#"{{"openapi": "3.0.3", "info": {{"title": "Items", "version": "1"}},
        "paths": {{{paths}}}, "components": {{"schemas": {{"Item": {SCHEMA}}}}}}}"#
    );

    let file = folder.join("openapi.json");
    std::fs::create_dir_all(folder).expect("a folder");
    std::fs::write(&file, api).expect("a document");
    // Without a configuration of its own, the project would take that of this repository.
    std::fs::write(folder.join("docs-config.toml"), "").expect("a configuration");
    file
}

fn docs_command() -> Command {
    match env::var_os("DOCS") {
        Some(binary) => Command::new(binary),
        None => Command::new(env!("CARGO_BIN_EXE_docs")),
    }
}

/// Installs Prism under `folder` unless it is there, and returns the command that runs it.
fn prism_command(folder: &Path) -> Command {
    let prefix = folder.join(format!("prism-{PRISM_VERSION}"));
    let script = prefix.join("node_modules/@stoplight/prism-cli/dist/index.js");
    if !script.exists() {
        let status = Command::new("npm")
            .args([
                "install",
                "--no-audit",
                "--no-fund",
                "--ignore-scripts",
                "--prefix",
            ])
            .arg(&prefix)
            .arg(format!("@stoplight/prism-cli@{PRISM_VERSION}"))
            .status()
            .expect("npm");
        assert!(status.success(), "npm could not install Prism");
    }

    let mut command = Command::new("node");
    command.arg(script);
    command
}

/// Starts a mock of `api`, and waits for the line of its log in which its URL follows `announcement`.
fn start_mock(mut command: Command, api: &Path, announcement: &str) -> MockProcess {
    let (log, log_writer) = io::pipe().expect("a pipe");
    let process = command
        .arg("mock")
        .arg(api)
        .args(["--host", "127.0.0.1", "--port", "0"])
        .current_dir(api.parent().expect("its folder"))
        .stdin(Stdio::null())
        .stdout(log_writer.try_clone().expect("a pipe"))
        .stderr(log_writer)
        .spawn()
        .expect("a mock");
    // The command holds the pipe open, which would hide that a mock has failed to start.
    drop(command);

    let mut log = BufReader::new(log);
    let mut lines = log.by_ref().lines().map_while(Result::ok);
    let line = lines
        .find(|line| line.contains(announcement))
        .expect("the mock's URL");
    // The rest of the log is read too, so that the mock never waits on a full pipe.
    thread::spawn(move || io::copy(&mut log, &mut io::sink()));

    let (_, after_scheme) = line.split_once("http://").expect("its URL");
    let address = after_scheme.split([' ', '/']).next().expect("its address");
    MockProcess {
        process,
        address: address.to_owned(),
    }
}

fn connect(address: &str) -> BufReader<TcpStream> {
    let stream = TcpStream::connect(address).expect("a connection");
    stream.set_nodelay(true).expect("a socket");
    stream
        .set_read_timeout(Some(REPLY_TIMEOUT))
        .expect("a socket");
    BufReader::new(stream)
}

/// Sends one request to the endpoint of this number, and reads the whole reply. Any status but 200 is an error.
fn call(connection: &mut BufReader<TcpStream>, endpoint: usize) -> io::Result<()> {
    let request = format!(
        "PUT /r{endpoint}/7 HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n\
         Content-Length: {}\r\n\r\n{BODY}",
        BODY.len()
    );
    connection.get_mut().write_all(request.as_bytes())?;

    let mut line = String::new();
    connection.read_line(&mut line)?;
    if !line.starts_with("HTTP/1.1 200") {
        return Err(io::Error::other(line));
    }

    let mut length = 0;
    while line != "\r\n" {
        line.clear();
        if connection.read_line(&mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        if let Some((name, value)) = line.split_once(':')
            && name.eq_ignore_ascii_case("Content-Length")
        {
            length = value.trim().parse().map_err(io::Error::other)?;
        }
    }
    connection.read_exact(&mut vec![0; length])
}

/// Sends requests on one connection until `end`. Together, the clients go round all the endpoints.
fn run_client(client: usize, address: &str, endpoints: usize, end: Instant) -> RequestCounts {
    let mut counts = RequestCounts::default();
    let mut connection = connect(address);

    while Instant::now() < end {
        let endpoint = (client + counts.answered * CLIENTS) % endpoints;
        match call(&mut connection, endpoint) {
            Ok(()) => counts.answered += 1,
            Err(_) => {
                counts.failed += 1;
                connection = connect(address);
            }
        }
    }
    counts
}

/// Runs all the clients for `duration`.
fn apply_load(mock: &MockProcess, endpoints: usize, duration: Duration) -> RequestCounts {
    let end = Instant::now() + duration;
    let mut clients = Vec::new();
    for client in 0..CLIENTS {
        let address = mock.address.clone();
        clients.push(thread::spawn(move || {
            run_client(client, &address, endpoints, end)
        }));
    }

    let mut total = RequestCounts::default();
    for client in clients {
        let counts = client.join().expect("a client");
        total.answered += counts.answered;
        total.failed += counts.failed;
    }
    total
}

/// Returns the resident memory of `process` in words. Only Linux tells it.
fn resident_memory(process: &Child) -> String {
    match resident_kilobytes(process) {
        Some(kilobytes) => format!("{} MB", kilobytes / 1024),
        None => "unknown".to_owned(),
    }
}

fn resident_kilobytes(process: &Child) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).ok()?;
    let (_, row) = status.split_once("VmRSS:")?;
    row.split_whitespace().next()?.parse().ok()
}

/// Puts `mock` under load, prints the figures, and ends it. Returns the requests a second.
fn measure(name: &str, mock: MockProcess, endpoints: usize, duration: Duration) -> f64 {
    let warm_up = apply_load(&mock, endpoints, WARM_UP.min(duration));
    let memory_at_start = resident_memory(&mock.process);

    let start = Instant::now();
    let counts = apply_load(&mock, endpoints, duration);
    let rate = counts.answered as f64 / start.elapsed().as_secs_f64();
    let memory_at_end = resident_memory(&mock.process);

    let errors = warm_up.failed + counts.failed;
    println!(
        "{name}, {endpoints} endpoints: {rate:.0} requests a second, {errors} errors, \
         {memory_at_start} at the start and {memory_at_end} at the end"
    );
    rate
}

fn main() {
    let seconds = match env::var("MOCK_SECONDS") {
        Ok(seconds) => seconds.parse().expect("a whole number in MOCK_SECONDS"),
        Err(_) => DEFAULT_SECONDS,
    };
    let duration = Duration::from_secs(seconds);
    let temporary = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let folder = temporary.join("mock");

    let api = write_api(&folder, FEW_ENDPOINTS);
    let prism = start_mock(prism_command(temporary), &api, "Prism is listening on");
    let prism_rate = measure("Prism", prism, FEW_ENDPOINTS, duration);
    let mock = start_mock(docs_command(), &api, "Mocking at");
    let rate = measure("docs mock", mock, FEW_ENDPOINTS, duration);
    println!("The rate is {:.1} times Prism's", rate / prism_rate);

    let api = write_api(&folder, MANY_ENDPOINTS);
    let mock = start_mock(docs_command(), &api, "Mocking at");
    let rate_with_many = measure("docs mock", mock, MANY_ENDPOINTS, duration);
    println!(
        "With many endpoints, the rate is {:.2} times that with few",
        rate_with_many / rate
    );
}
