//! Writes a request as a Go program that uses `net/http`.

use std::collections::BTreeSet;

use super::request::{BodyChunk, MultipartEncoder, SampleRequest};
use super::source::{indent_later_lines, quoted, quoted_lines, quoted_pairs};
use crate::model::{FormPart, PartContent, Payload};

const CONCATENATION: &str = " +\n\t";
const ERROR_CHECK: &str = "if err != nil {\n\tlog.Fatal(err)\n}";
/// gofmt aligns the values of a map, and this is the longest key of a part's headers.
const PART_HEADER_WIDTH: usize = "\"Content-Disposition\":".len();

/// A Go program that is being written.
#[derive(Default)]
struct GoProgram {
    /// The packages that the statements use. Go refuses an unused import.
    imports: BTreeSet<&'static str>,
    /// The statements of `main`. An empty one is a blank line.
    statements: Vec<String>,
    /// How many files are read, which numbers their variables.
    files_read: usize,
}

pub fn write(request: &SampleRequest) -> String {
    let parts = request.library_parts(|_| true);

    let mut program = GoProgram::default();
    match parts {
        Some(parts) => program.declare_multipart_body(parts),
        None => program.declare_body(request),
    }
    program.declare_request(request, MultipartEncoder::for_parts(parts));
    program.send_and_print(request);
    program.source()
}

impl GoProgram {
    fn import(&mut self, packages: &[&'static str]) {
        self.imports.extend(packages);
    }

    fn push(&mut self, statement: impl Into<String>) {
        self.statements.push(statement.into());
    }

    fn push_blank_line(&mut self) {
        self.push("");
    }

    /// Returns the whole source file.
    fn source(&self) -> String {
        let mut source = "package main\n\nimport (\n".to_owned();
        for package in &self.imports {
            source += &format!("\t\"{package}\"\n");
        }

        source += ")\n\nfunc main() {\n";
        for statement in &self.statements {
            if !statement.is_empty() {
                source.push('\t');
                source += &indent_later_lines(statement, "\t");
            }
            source.push('\n');
        }
        source + "}"
    }

    /// Reads `file` into a variable, and returns the variable's name. The file is read whole,
    /// because a stream would be sent in chunks, with no length.
    fn read_file(&mut self, file: &str) -> String {
        self.files_read += 1;
        let variable = match self.files_read {
            1 => "file".to_owned(),
            number => format!("file{number}"),
        };

        self.import(&["os"]);
        self.push(format!("{variable}, err := os.ReadFile({})", quoted(file)));
        self.push(ERROR_CHECK);
        variable
    }

    /// Declares `body` as a reader of a file or a string, if the request has a body.
    fn declare_body(&mut self, request: &SampleRequest) {
        let text = match request.payload {
            Payload::None => return,
            Payload::File(file) => {
                let bytes = self.read_file(file);
                self.import(&["bytes"]);
                self.push(format!("body := bytes.NewReader({bytes})"));
                return;
            }
            Payload::Json(_) => raw_string(request.body_text),
            // `url.Values` would put the pairs in another order.
            Payload::Form(_) => quoted_pairs(request.body_text, quoted, CONCATENATION),
            Payload::Text(_) | Payload::Multipart(_) => self.concatenate(&request.body_chunks()),
        };

        self.import(&["strings"]);
        self.push(format!("body := strings.NewReader({text})"));
    }

    /// Reads the files among `chunks`, and returns an expression for all of them as one string.
    fn concatenate(&mut self, chunks: &[BodyChunk]) -> String {
        let mut strings = Vec::new();
        for chunk in chunks {
            strings.push(match chunk {
                BodyChunk::Text(text) => quoted_lines(text, quoted, CONCATENATION),
                BodyChunk::File(file) => format!("string({})", self.read_file(file)),
            });
        }
        strings.join(CONCATENATION)
    }

    /// Declares `body` as a buffer that a `multipart.Writer` fills. The sample checks no error
    /// here, because writing to a buffer cannot fail.
    fn declare_multipart_body(&mut self, parts: &[FormPart]) {
        self.import(&["bytes", "mime/multipart"]);
        self.push("body := new(bytes.Buffer)");
        self.push("form := multipart.NewWriter(body)");

        // The variable `part` is declared once, and assigned to after that.
        let mut assignment = ":=";
        for part in parts {
            let bytes = match (&part.content, &part.media_type) {
                (PartContent::Text(text), None) => {
                    let name = quoted(&part.name);
                    self.push(format!("form.WriteField({name}, {})", quoted(text)));
                    continue;
                }
                (PartContent::Text(text), Some(_)) => format!("[]byte({})", one_line_string(text)),
                (PartContent::File(file), _) => self.read_file(file),
            };

            let headers = mime_header(part);
            self.import(&["net/textproto"]);
            self.push(format!("part, _ {assignment} form.CreatePart({headers})"));
            self.push(format!("part.Write({bytes})"));
            assignment = "=";
        }

        self.push("form.Close()");
        self.push_blank_line();
    }

    /// Declares `req`, and sets its headers.
    fn declare_request(&mut self, request: &SampleRequest, encoder: MultipartEncoder) {
        let method = quoted(request.method);
        let url = quoted(&request.url.without_credentials());
        let body = if request.has_body() { "body" } else { "nil" };

        self.import(&["log", "net/http"]);
        self.push(format!(
            "req, err := http.NewRequest({method}, {url}, {body})"
        ));
        self.push(ERROR_CHECK);

        for (name, value) in request.headers(encoder) {
            let value = quoted(value);
            if name.eq_ignore_ascii_case("host") {
                self.push(format!("req.Host = {value}"));
            } else {
                self.push(format!("req.Header.Set({}, {value})", quoted(name)));
            }
        }
        if encoder == MultipartEncoder::Library {
            self.push("req.Header.Set(\"Content-Type\", form.FormDataContentType())");
        }
    }

    fn send_and_print(&mut self, request: &SampleRequest) {
        self.push_blank_line();
        self.push("res, err := http.DefaultClient.Do(req)");
        self.push(ERROR_CHECK);
        self.push("defer res.Body.Close()");

        if request.is_head() {
            self.import(&["os"]);
            self.push("res.Header.Write(os.Stdout)");
        } else if request.may_get_gzip() {
            // The client decodes a response only if it has set `Accept-Encoding` itself.
            self.import(&["compress/gzip", "io", "os"]);
            self.push("var reply io.Reader = res.Body");
            self.push("if res.Header.Get(\"Content-Encoding\") == \"gzip\" {");
            self.push("\treply, err = gzip.NewReader(res.Body)");
            self.push("}");
            self.push(ERROR_CHECK);
            self.push("io.Copy(os.Stdout, reply)");
        } else {
            self.import(&["io", "os"]);
            self.push("io.Copy(os.Stdout, res.Body)");
        }
    }
}

/// Returns the headers of `part` as a `textproto.MIMEHeader` literal.
fn mime_header(part: &FormPart) -> String {
    let mut literal = "textproto.MIMEHeader{\n".to_owned();
    for line in part.head().lines() {
        if let Some((name, value)) = line.split_once(": ") {
            let key = quoted(name) + ":";
            let value = one_line_string(value);
            literal += &format!("\t{key:PART_HEADER_WIDTH$} {{{value}}},\n");
        }
    }
    literal + "}"
}

/// Returns a raw string literal. That cannot hold a backtick or a byte order mark, so each of those
/// is spliced in as an ordinary literal.
fn raw_string(text: &str) -> String {
    let spliced = text
        .replace('`', "` + \"`\" + `")
        .replace('\u{feff}', "` + \"\\ufeff\" + `");
    format!("`{spliced}`")
}

/// Returns a literal on one line, which indenting cannot change. It is raw if that spares escapes.
fn one_line_string(text: &str) -> String {
    if text.contains('"') && !text.contains(char::is_control) {
        raw_string(text)
    } else {
        quoted(text)
    }
}
