//! `docs export`, and the printing that `docs model` shares with it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use hyperdocs::{Diagnostics, ExportFormat, MessageFormat, Output};

use super::Project;
use super::terminal::Terminal;

#[derive(Args)]
pub struct Export {
    /// What to write
    format: Format,
    #[command(flatten)]
    project: Project,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// OpenAPI 3.1, as JSON
    Openapi,
    /// GitHub-flavoured Markdown
    Markdown,
}

impl Export {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let format = match self.format {
            Format::Openapi => ExportFormat::OpenApi,
            Format::Markdown => ExportFormat::Markdown,
        };
        let generator = self.project.generator();
        let outcome = self.out.as_ref().map_or_else(
            || generator.export(format),
            |file| generator.export_to(format, file),
        );
        deliver(terminal, outcome, self.out.as_deref())
    }
}

/// Prints the output, unless it has been written to `file`.
pub fn deliver(
    terminal: &Terminal,
    outcome: Result<Output, Diagnostics>,
    file: Option<&Path>,
) -> ExitCode {
    let output = match outcome {
        Ok(output) => output,
        Err(diagnostics) => return terminal.failure(&diagnostics),
    };
    // `docs check` does not list what an export loses, so none of that may be folded into a count.
    let has_losses = output
        .diagnostics
        .iter()
        .any(|found| found.code() == "export-loss");
    terminal.warnings(
        &output.diagnostics,
        if has_losses {
            MessageFormat::Human
        } else {
            MessageFormat::Brief
        },
    );
    let Some(file) = file else {
        return terminal.result(&output.text);
    };
    terminal.status(&format!("Wrote {}", file.display()));
    ExitCode::SUCCESS
}
