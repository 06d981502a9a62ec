//! Parses any bytes as a user's template, and evaluates it on a small model.

#![no_main]

use std::sync::LazyLock;

use hyperdocs::{Generator, MessageFormat};

static PROJECT: LazyLock<tempfile::TempDir> = LazyLock::new(|| {
    let project = tempfile::tempdir().expect("a scratch folder");
    let config =
        "schemas = 'note.json'\ntemplates = 'index.hbs'\npages = { index = '*' }\ntry_it = false";
    for (name, text) in [
        ("docs-config.toml", config),
        ("note.json", include_str!("../../starter/note.json")),
    ] {
        std::fs::write(project.path().join(name), text).expect("a scratch file");
    }
    project
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::fs::write(PROJECT.path().join("index.hbs"), bytes).expect("a scratch file");
    let outcome = Generator::new().folder(PROJECT.path()).check();
    let diagnostics = match outcome {
        Ok(report) => report.diagnostics,
        Err(diagnostics) => diagnostics,
    };
    diagnostics.render(MessageFormat::Brief, false);
});
