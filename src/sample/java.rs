//! Writes a request as a program for Java 15 or later. The program uses `java.net.http`, or a
//! socket for a request that `HttpClient` would refuse or change.
//!
//! The source stays within ASCII, because before Java 18 the locale decides how a file is read.

use super::http;
use super::request::{BodyChunk, MultipartEncoder, SampleRequest, is_header_among};
use super::source::{indent_later_lines, quoted, quoted_lines, quoted_pairs};
use crate::model::Payload;

const INDENT: &str = "    ";
const INDENTED_NEWLINE: &str = "\n    ";
const CONCATENATION: &str = "\n    + ";
/// The headers that `HttpClient` sends only if a system property allows them.
const RESTRICTED_HEADERS: [&str; 4] = ["connection", "expect", "host", "upgrade"];
/// The longest string constant. One holds 65,535 bytes, and a character takes up to six.
const MAX_CONSTANT_LENGTH: usize = 10_000;

/// A Java program that is being written.
#[derive(Default)]
struct JavaProgram {
    imports: Vec<&'static str>,
    /// The statements of `main`. An empty one is a blank line.
    statements: Vec<String>,
}

pub fn write(request: &SampleRequest) -> String {
    let mut program = JavaProgram::default();
    if needs_a_socket(request) {
        program.send_with_socket(request);
    } else {
        program.send_with_client(request);
    }

    if request.reads_a_file() {
        program.imports.push("java.nio.file.*");
    }
    program.into_source()
}

/// Returns whether `HttpClient` cannot send the request as it is. That client is strict about host
/// names, writes `?` for text outside ASCII in a header, and holds back the headers for a proxy.
fn needs_a_socket(request: &SampleRequest) -> bool {
    if request.method == "CONNECT" || request.url.host.contains('_') {
        return true;
    }
    let headers = request.headers(MultipartEncoder::Sample);
    headers
        .iter()
        .any(|(name, value)| !value.is_ascii() || name.to_ascii_lowercase().starts_with("proxy-"))
}

impl JavaProgram {
    fn push(&mut self, statement: impl Into<String>) {
        self.statements.push(statement.into());
    }

    fn push_blank_line(&mut self) {
        self.push("");
    }

    /// Returns the whole source file.
    fn into_source(mut self) -> String {
        self.imports.sort_unstable();
        let mut source = String::new();
        for import in &self.imports {
            source += &format!("import {import};\n");
        }

        source += "\npublic class Main {\n";
        source += "    public static void main(String[] args) throws Exception {\n";
        for line in self.statements.join("\n").split('\n') {
            if !line.is_empty() {
                source += &format!("{INDENT}{INDENT}{line}");
            }
            source.push('\n');
        }
        source + "    }\n}"
    }

    fn send_with_client(&mut self, request: &SampleRequest) {
        self.imports.extend(["java.net.URI", "java.net.http.*"]);

        let headers = request.headers(MultipartEncoder::Sample);
        let restricted: Vec<_> = headers
            .iter()
            .map(|(name, _)| *name)
            .filter(|name| is_header_among(name, &RESTRICTED_HEADERS))
            .collect();
        if !restricted.is_empty() {
            let names = string_literal(&restricted.join(","));
            self.push(format!(
                "System.setProperty(\"jdk.httpclient.allowRestrictedHeaders\", {names});"
            ));
        }
        let publisher = self.declare_body_publisher(request);

        let url = string_literal(&request.url.without_credentials());
        let mut builder = vec![
            "var request = HttpRequest.newBuilder()".to_owned(),
            format!(".uri(URI.create({url}))"),
        ];
        // Without TLS the client would add headers that ask for HTTP/2. HTTP/2 also has none of the
        // restricted headers.
        if !request.url.is_https || !restricted.is_empty() {
            builder.push(".version(HttpClient.Version.HTTP_1_1)".to_owned());
        }
        for (name, value) in headers {
            let name = string_literal(name);
            let value = string_literal(value);
            builder.push(format!(".header({name}, {value})"));
        }
        if let Some(call) = method_call(request, &publisher) {
            builder.push(call);
        }
        builder.push(".build();".to_owned());
        self.push(builder.join(INDENTED_NEWLINE));

        self.push_blank_line();
        self.send_and_print(request);
    }

    /// Sends the variable `request` with an `HttpClient`, and prints the response.
    fn send_and_print(&mut self, request: &SampleRequest) {
        self.push("var response = HttpClient.newHttpClient()");
        if request.may_get_gzip() {
            self.imports.push("java.util.zip.GZIPInputStream");
            self.push("    .send(request, HttpResponse.BodyHandlers.ofInputStream());");
            self.push("var isGzip = response.headers().allValues(\"Content-Encoding\").contains(\"gzip\");");
            self.push(
                "var reply = isGzip ? new GZIPInputStream(response.body()) : response.body();",
            );
            self.push("reply.transferTo(System.out);");
            return;
        }

        self.push("    .send(request, HttpResponse.BodyHandlers.ofString());");
        if request.is_head() {
            self.push("System.out.println(response.headers().map());");
        } else {
            self.push("System.out.println(response.body());");
        }
    }

    /// Declares `body` if one is needed, and returns the `BodyPublisher` expression that sends it.
    fn declare_body_publisher(&mut self, request: &SampleRequest) -> String {
        let factory_call = match request.body_chunks().as_slice() {
            [] => "noBody()".to_owned(),
            [BodyChunk::File(file)] => format!("ofFile(Path.of({}))", string_literal(file)),
            [BodyChunk::Text(text)] => {
                self.push(format!("var body = {};", body_string(request, text)));
                "ofString(body)".to_owned()
            }
            _ => {
                self.declare_body_bytes(request);
                "ofByteArray(body.toByteArray())".to_owned()
            }
        };
        format!("HttpRequest.BodyPublishers.{factory_call}")
    }

    /// Declares `body` as a `ByteArrayOutputStream`, and writes each chunk to it.
    fn declare_body_bytes(&mut self, request: &SampleRequest) {
        self.push("var body = new java.io.ByteArrayOutputStream();");
        for chunk in request.body_chunks() {
            let bytes = match chunk {
                BodyChunk::Text(text) => {
                    format!("({}).getBytes(\"UTF-8\")", body_string(request, &text))
                }
                BodyChunk::File(file) => {
                    format!("Files.readAllBytes(Path.of({}))", string_literal(file))
                }
            };
            self.push(format!("body.write({bytes});"));
        }
    }

    /// Writes the request to a socket, and prints the response as it arrives, with its head.
    fn send_with_socket(&mut self, request: &SampleRequest) {
        if request.has_body() {
            self.declare_body_bytes(request);
        }
        self.push(format!("var head = {};", head_string(request)));
        self.push_blank_line();

        let (hostname, port) = request.url.hostname_and_port();
        let arguments = format!("{}, {port}", string_literal(hostname));
        let socket = if request.url.is_https {
            self.imports.push("javax.net.ssl.*");
            format!("(SSLSocket) SSLSocketFactory.getDefault().createSocket({arguments})")
        } else {
            self.imports.push("java.net.Socket");
            format!("new Socket({arguments})")
        };

        self.push(format!("try (var socket = {socket}) {{"));
        self.push("    // HttpClient cannot send this request as it is.");
        if request.url.is_https {
            // A socket does not check by itself that the certificate is the host's.
            self.push("    var tls = socket.getSSLParameters();");
            self.push("    tls.setEndpointIdentificationAlgorithm(\"HTTPS\");");
            self.push("    socket.setSSLParameters(tls);");
        }
        self.push("    socket.getOutputStream().write(head.getBytes(\"UTF-8\"));");
        if request.has_body() {
            self.push("    body.writeTo(socket.getOutputStream());");
        }
        self.push("    socket.getInputStream().transferTo(System.out);");
        self.push("}");
    }
}

/// Returns the builder's call that sets the method and the body. A plain `GET` needs none.
fn method_call(request: &SampleRequest, publisher: &str) -> Option<String> {
    match request.method {
        "GET" if !request.has_body() => None,
        "DELETE" if !request.has_body() => Some(".DELETE()".to_owned()),
        "POST" | "PUT" => Some(format!(".{}({publisher})", request.method)),
        other => Some(format!(".method({}, {publisher})", string_literal(other))),
    }
}

/// Returns an expression for the request line and the headers, with the blank line after them.
fn head_string(request: &SampleRequest) -> String {
    let mut lines = Vec::new();
    for mut line in http::head_lines(request) {
        // The response is printed as it arrives, so it must not be compressed.
        if line.to_ascii_lowercase().starts_with("accept-encoding:") {
            line = "Accept-Encoding: identity".to_owned();
        }
        lines.push(string_literal(&format!("{line}\r\n")));
    }
    if request.has_body() {
        lines.push(r#""Content-Length: " + body.size() + "\r\n""#.to_owned());
    } else if request.needs_zero_length() {
        lines.push(string_literal("Content-Length: 0\r\n"));
    }
    lines.push(string_literal("Connection: close\r\n\r\n"));
    lines.join(CONCATENATION)
}

/// Returns an expression for `text`, which is the body of `request` or a chunk of it.
fn body_string(request: &SampleRequest, text: &str) -> String {
    if text.len() > MAX_CONSTANT_LENGTH {
        return joined_at_run_time(text);
    }
    match request.payload {
        // JSON never has three quotes in a row, so a text block can hold it. JSON on one line may
        // be a string, whose last quote would run into the block's delimiter.
        Payload::Json(_) if text.contains('\n') => text_block(text),
        Payload::Form(_) => quoted_pairs(text, string_literal, CONCATENATION),
        _ => quoted_lines(text, string_literal, CONCATENATION),
    }
}

fn text_block(json: &str) -> String {
    let escaped = escape_non_ascii(&json.replace('\\', r"\\"));
    let indented = indent_later_lines(&escaped, INDENT);
    format!("\"\"\"\n{INDENT}{indented}\"\"\"")
}

/// Returns a call of `String.join` for a text that is too long for one constant. The compiler would
/// fold literals with `+` between them into one constant.
fn joined_at_run_time(text: &str) -> String {
    let characters: Vec<_> = text.chars().collect();

    let mut call = "String.join(\"\"".to_owned();
    for piece in characters.chunks(MAX_CONSTANT_LENGTH) {
        let literal = string_literal(&String::from_iter(piece));
        call += &format!(",\n{INDENT}{literal}");
    }
    call + ")"
}

fn string_literal(text: &str) -> String {
    escape_non_ascii(&quoted(text))
}

/// Replaces each UTF-16 code unit outside ASCII with a `\u` escape.
fn escape_non_ascii(source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    for unit in source.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => out.push(char::from(byte)),
            _ => out += &format!("\\u{unit:04x}"),
        }
    }
    out
}
