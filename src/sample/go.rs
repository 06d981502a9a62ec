//! Go, with `net/http`.

use std::collections::BTreeSet;

use super::call::{Call, Chunk, Layout, is_among};
use super::source::{indented, quoted, quoted_lines, quoted_pairs};
use crate::model::{FormPart, PartContent, Payload};

const JOINT: &str = " +\n\t";
const CHECK: &str = "if err != nil {\n\tlog.Fatal(err)\n}";

/// The statements of `main`, and the packages that they use: Go refuses any other import.
#[derive(Default)]
struct Program {
    imports: BTreeSet<&'static str>,
    statements: Vec<String>,
    files: usize,
}

pub fn write(call: &Call) -> String {
    let mut program = Program::default();
    let parts = call.form_parts(|_| true);
    match parts {
        Some(parts) => program.form(parts),
        None => program.body(call),
    }
    program.request(call, Layout::of(parts));
    program.print_reply(call);
    program.source()
}

impl Program {
    fn add(&mut self, imports: &[&'static str], statement: impl Into<String>) {
        self.imports.extend(imports);
        self.statements.push(statement.into());
    }

    fn source(&self) -> String {
        let imports: String = self
            .imports
            .iter()
            .map(|name| format!("\t\"{name}\"\n"))
            .collect();
        let line = |statement: &String| match statement.is_empty() {
            true => "\n".to_owned(),
            false => format!("\t{}\n", indented(statement, "\t")),
        };
        format!(
            "package main\n\nimport (\n{imports})\n\nfunc main() {{\n{}}}",
            self.statements.iter().map(line).collect::<String>()
        )
    }

    /// Gives the name of the variable that holds the bytes. A stream would be sent in chunks, with no length.
    fn read(&mut self, file: &str) -> String {
        self.files += 1;
        let variable = if self.files == 1 {
            "file".to_owned()
        } else {
            format!("file{}", self.files)
        };
        self.add(
            &["os"],
            format!("{variable}, err := os.ReadFile({})\n{CHECK}", quoted(file)),
        );
        variable
    }

    fn body(&mut self, call: &Call) {
        let text = match call.payload {
            Payload::None => return,
            Payload::File(file) => {
                let bytes = self.read(file);
                return self.add(&["bytes"], format!("body := bytes.NewReader({bytes})"));
            }
            Payload::Json(_) => raw(call.text),
            // `url.Values` would put the pairs in another order.
            Payload::Form(_) => quoted_pairs(call.text, quoted, JOINT),
            Payload::Text(_) | Payload::Multipart(_) => call
                .chunks()
                .iter()
                .map(|chunk| self.text_of(chunk))
                .collect::<Vec<_>>()
                .join(JOINT),
        };
        self.add(&["strings"], format!("body := strings.NewReader({text})"));
    }

    fn text_of(&mut self, chunk: &Chunk) -> String {
        match chunk {
            Chunk::Text(text) => quoted_lines(text, quoted, JOINT),
            Chunk::File(file) => format!("string({})", self.read(file)),
        }
    }

    /// Writing to a buffer cannot fail.
    fn form(&mut self, parts: &[FormPart]) {
        self.add(
            &["bytes", "mime/multipart"],
            "body := new(bytes.Buffer)\nform := multipart.NewWriter(body)",
        );
        let mut assign = ":=";
        for part in parts {
            let bytes = match (&part.content, &part.media_type) {
                (PartContent::Text(text), None) => {
                    self.add(
                        &[],
                        format!("form.WriteField({}, {})", quoted(&part.name), quoted(text)),
                    );
                    continue;
                }
                (PartContent::Text(text), Some(_)) => format!("[]byte({})", one_line(text)),
                (PartContent::File(file), _) => self.read(file),
            };
            let create = format!(
                "part, _ {assign} form.CreatePart(textproto.MIMEHeader{{\n{}}})",
                part_headers(part)
            );
            self.add(&["net/textproto"], format!("{create}\npart.Write({bytes})"));
            assign = "=";
        }
        self.add(&[], "form.Close()");
        self.add(&[], "");
    }

    fn request(&mut self, call: &Call, layout: Layout) {
        let (method, url) = (quoted(call.method), quoted(&call.address.url()));
        let body = if call.has_body() { "body" } else { "nil" };
        self.add(
            &["log", "net/http"],
            format!("req, err := http.NewRequest({method}, {url}, {body})\n{CHECK}"),
        );
        for (name, value) in call.headers(layout) {
            let statement = match is_among(name, &["host"]) {
                true => format!("req.Host = {}", quoted(value)),
                false => format!("req.Header.Set({}, {})", quoted(name), quoted(value)),
            };
            self.add(&[], statement);
        }
        if layout == Layout::ByLibrary {
            self.add(
                &[],
                "req.Header.Set(\"Content-Type\", form.FormDataContentType())",
            );
        }
    }

    fn print_reply(&mut self, call: &Call) {
        self.add(&[], "");
        self.add(
            &[],
            format!("res, err := http.DefaultClient.Do(req)\n{CHECK}\ndefer res.Body.Close()"),
        );
        if call.is_head() {
            self.add(&["os"], "res.Header.Write(os.Stdout)");
        } else {
            self.add(&["io", "os"], "io.Copy(os.Stdout, res.Body)");
        }
    }
}

fn part_headers(part: &FormPart) -> String {
    let head = part.head();
    let headers = head.lines().filter_map(|line| line.split_once(": "));
    let line = |(name, value)| format!("\t{:22} {{{}}},\n", quoted(name) + ":", one_line(value));
    headers.map(line).collect()
}

/// A raw string, which holds anything but a backtick and a byte order mark.
fn raw(text: &str) -> String {
    format!(
        "`{}`",
        text.replace('`', "` + \"`\" + `")
            .replace('\u{feff}', "` + \"\\ufeff\" + `")
    )
}

/// A literal that indenting leaves as it is, raw where that spares escapes.
fn one_line(text: &str) -> String {
    if text.contains('"') && !text.contains(char::is_control) {
        raw(text)
    } else {
        quoted(text)
    }
}
