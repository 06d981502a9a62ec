//! Reads any bytes as a schema file, and takes them through parsing, references, hrefs and examples to the pages,
//! both exports and a diff. `CONTRIBUTING.md` says how to run this target.

#![no_main]

use std::sync::LazyLock;

use hyperdocs::{ExportFormat, Generator, MessageFormat};

static PROJECT: LazyLock<tempfile::TempDir> =
    LazyLock::new(|| tempfile::tempdir().expect("a scratch folder"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let name = if bytes.starts_with(b"{") {
        "api.json"
    } else {
        "api.yaml"
    };
    std::fs::write(PROJECT.path().join(name), bytes).expect("a scratch file");
    let generator = Generator::new().folder(PROJECT.path()).schemas([name]);

    // Each input gets only one command, so that more inputs are tried. A change of length chooses another.
    let outcome = match bytes.len() % 8 {
        0 => generator.check().map(|report| report.diagnostics),
        1 => generator
            .export(ExportFormat::OpenApi)
            .map(|output| output.diagnostics),
        2 => generator
            .export(ExportFormat::Markdown)
            .map(|output| output.diagnostics),
        3 => generator
            .diff(
                &Generator::new()
                    .folder(PROJECT.path())
                    .schemas(["before.json"]),
            )
            .map(|diff| diff.diagnostics().clone()),
        _ => generator.model().map(|output| output.diagnostics),
    };

    // Inputs that follow each other are often alike, which is what a diff should meet.
    if name == "api.json" && outcome.is_ok() {
        std::fs::write(PROJECT.path().join("before.json"), bytes).expect("a scratch file");
    }
    outcome
        .unwrap_or_else(|failed| failed)
        .render(MessageFormat::Brief, false);
});
