//! Java 15 or later: `java.net.http`, or a socket for what that refuses to send. Its source stays within ASCII, since
//! before Java 18 the locale decides how a file is read.

use super::call::{Call, Chunk, Layout, is_among};
use super::http;
use super::source::{indented, quoted, quoted_lines, quoted_pairs};
use crate::model::Payload;

const STEP: &str = "    ";
const JOINT: &str = "\n    + ";
/// The client sends these only when it is told that it may.
const RESTRICTED_HEADERS: [&str; 4] = ["connection", "expect", "host", "upgrade"];
/// A constant holds 65,535 bytes, and a character takes up to six.
const LONGEST_CONSTANT: usize = 10_000;

pub fn write(call: &Call) -> String {
    let (mut imports, statements) = if is_refused(call) {
        with_socket(call)
    } else {
        with_client(call)
    };
    imports.extend(call.reads_a_file().then_some("java.nio.file.*"));
    imports.sort_unstable();
    let imports: String = imports
        .iter()
        .map(|name| format!("import {name};\n"))
        .collect();
    let statements = statements.join("\n");
    let lines = statements.split('\n').map(|line| {
        if line.is_empty() {
            "\n".to_owned()
        } else {
            format!("{STEP}{STEP}{line}\n")
        }
    });
    let main = "public static void main(String[] args) throws Exception";
    format!(
        "{imports}\npublic class Main {{\n{STEP}{main} {{\n{}{STEP}}}\n}}",
        lines.collect::<String>()
    )
}

/// The client puts `?` for a header's text outside ASCII, keeps a proxy's headers back, and is strict about hosts.
fn is_refused(call: &Call) -> bool {
    let is_changed = |(name, value): &(&str, &str)| {
        !value.is_ascii() || name.to_ascii_lowercase().starts_with("proxy-")
    };
    call.method == "CONNECT"
        || call.address.host.contains('_')
        || call.headers(Layout::BySample).iter().any(is_changed)
}

/// The imports and the statements.
fn with_client(call: &Call) -> (Vec<&'static str>, Vec<String>) {
    let headers = call.headers(Layout::BySample);
    let restricted: Vec<_> = headers
        .iter()
        .map(|(name, _)| *name)
        .filter(|name| is_among(name, &RESTRICTED_HEADERS))
        .collect();
    let mut statements = Vec::new();
    if !restricted.is_empty() {
        statements.push(format!(
            "System.setProperty(\"jdk.httpclient.allowRestrictedHeaders\", {});",
            string(&restricted.join(","))
        ));
    }
    let (preparation, publisher) = publisher(call);
    statements.extend(preparation);
    let mut steps = vec![format!(
        "var request = HttpRequest.newBuilder()\n{STEP}.uri(URI.create({}))",
        string(&call.address.url())
    )];
    // Without TLS the client would add headers that ask for HTTP/2, and HTTP/2 has none of the restricted ones.
    steps.extend(
        (!call.address.is_secure || !restricted.is_empty())
            .then(|| ".version(HttpClient.Version.HTTP_1_1)".to_owned()),
    );
    steps.extend(
        headers
            .iter()
            .map(|(name, value)| format!(".header({}, {})", string(name), string(value))),
    );
    steps.extend(match (call.method, call.has_body()) {
        ("GET", false) => None,
        ("DELETE", false) => Some(".DELETE()".to_owned()),
        (method @ ("POST" | "PUT"), _) => {
            Some(format!(".{method}(HttpRequest.BodyPublishers.{publisher})"))
        }
        (method, _) => Some(format!(
            ".method({}, HttpRequest.BodyPublishers.{publisher})",
            string(method)
        )),
    });
    steps.push(".build();\n".to_owned());
    statements.push(steps.join("\n    "));
    statements.push(format!(
        "var response = HttpClient.newHttpClient()\n{STEP}.send(request, HttpResponse.BodyHandlers.ofString());"
    ));
    statements.push(format!(
        "System.out.println(response.{});",
        if call.is_head() {
            "headers().map()"
        } else {
            "body()"
        }
    ));
    (vec!["java.net.URI", "java.net.http.*"], statements)
}

/// The statements that make the body, and the function of `BodyPublishers` that sends it.
fn publisher(call: &Call) -> (Vec<String>, String) {
    match &call.chunks()[..] {
        [] => (Vec::new(), "noBody()".to_owned()),
        [Chunk::File(file)] => (Vec::new(), format!("ofFile(Path.of({}))", string(file))),
        [Chunk::Text(text)] => (
            vec![format!("var body = {};", body_text(call, text))],
            "ofString(body)".to_owned(),
        ),
        _ => (
            body_bytes(call),
            "ofByteArray(body.toByteArray())".to_owned(),
        ),
    }
}

fn body_bytes(call: &Call) -> Vec<String> {
    let write = |chunk: &Chunk| match chunk {
        Chunk::Text(text) => format!(
            "body.write(({}).getBytes(\"UTF-8\"));",
            body_text(call, text)
        ),
        Chunk::File(file) => format!("body.write(Files.readAllBytes(Path.of({})));", string(file)),
    };
    let mut statements = vec!["var body = new java.io.ByteArrayOutputStream();".to_owned()];
    statements.extend(call.chunks().iter().map(write));
    statements
}

/// The imports and the statements. It prints the reply as it arrives, head and all.
fn with_socket(call: &Call) -> (Vec<&'static str>, Vec<String>) {
    let mut head: Vec<_> = http::head(call)
        .iter()
        .map(|line| string(&format!("{line}\r\n")))
        .collect();
    let mut statements = Vec::new();
    if call.has_body() {
        statements = body_bytes(call);
        head.push(r#""Content-Length: " + body.size() + "\r\n""#.to_owned());
    }
    statements.push(format!(
        "var head = {}{JOINT}{};\n",
        head.join(JOINT),
        string("Connection: close\r\n\r\n")
    ));
    let (name, port) = call.address.name_and_port();
    let place = format!("{}, {port}", string(name));
    let (import, socket) = match call.address.is_secure {
        true => (
            "javax.net.ssl.*",
            format!("(SSLSocket) SSLSocketFactory.getDefault().createSocket({place})"),
        ),
        false => ("java.net.Socket", format!("new Socket({place})")),
    };
    let mut steps = vec!["// HttpClient cannot send this request as it is."];
    if call.address.is_secure {
        // A socket does not check by itself that the certificate is the host's.
        steps.extend([
            "var tls = socket.getSSLParameters();",
            "tls.setEndpointIdentificationAlgorithm(\"HTTPS\");",
            "socket.setSSLParameters(tls);",
        ]);
    }
    steps.push("socket.getOutputStream().write(head.getBytes(\"UTF-8\"));");
    steps.extend(
        call.has_body()
            .then_some("body.writeTo(socket.getOutputStream());"),
    );
    steps.push("socket.getInputStream().transferTo(System.out);");
    statements.push(format!(
        "try (var socket = {socket}) {{\n{STEP}{}\n}}",
        steps.join("\n    ")
    ));
    (vec![import], statements)
}

fn body_text(call: &Call, text: &str) -> String {
    match call.payload {
        _ if text.len() > LONGEST_CONSTANT => joined_when_run(text),
        // JSON never has three quotes in a row, but a lone string ends in one.
        Payload::Json(_) if text.contains('\n') => {
            format!(
                "\"\"\"\n{STEP}{}\"\"\"",
                indented(&in_ascii(&text.replace('\\', r"\\")), STEP)
            )
        }
        Payload::Form(_) => quoted_pairs(text, string, JOINT),
        _ => quoted_lines(text, string, JOINT),
    }
}

/// The compiler would join literals with `+` between them into one constant.
fn joined_when_run(text: &str) -> String {
    let characters: Vec<_> = text.chars().collect();
    let pieces = characters
        .chunks(LONGEST_CONSTANT)
        .map(|piece| format!(",\n{STEP}{}", string(&String::from_iter(piece))));
    format!("String.join(\"\"{})", pieces.collect::<String>())
}

fn string(text: &str) -> String {
    in_ascii(&quoted(text))
}

fn in_ascii(source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    for unit in source.encode_utf16() {
        match u8::try_from(unit).ok().filter(u8::is_ascii) {
            Some(byte) => out.push(char::from(byte)),
            None => out += &format!("\\u{unit:04x}"),
        }
    }
    out
}
