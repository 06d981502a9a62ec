//! `docs export`, and the printing that `docs model` shares with it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use hyperdocs::{Diagnostics, ExportFormat, MessageFormat, Output};

use super::args::ProjectArgs;
use super::terminal::Terminal;

#[derive(Args)]
pub struct ExportArgs {
    /// The format to write
    format: ExportFormatArg,
    #[command(flatten)]
    project: ProjectArgs,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ExportFormatArg {
    /// OpenAPI 3.1, as JSON
    Openapi,
    /// GitHub-flavoured Markdown
    Markdown,
}

impl ExportArgs {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let format = match self.format {
            ExportFormatArg::Openapi => ExportFormat::OpenApi,
            ExportFormatArg::Markdown => ExportFormat::Markdown,
        };

        let generator = self.project.generator();
        let outcome = match &self.out {
            Some(file) => generator.export_to(format, file),
            None => generator.export(format),
        };
        print_outcome(terminal, outcome, self.out.as_deref())
    }
}

/// Prints the problems of an export, and then its text, unless that has been written to a file.
pub fn print_outcome(
    terminal: &Terminal,
    outcome: Result<Output, Diagnostics>,
    written_file: Option<&Path>,
) -> ExitCode {
    let output = match outcome {
        Ok(output) => output,
        Err(diagnostics) => return terminal.failure(&diagnostics),
    };

    // The brief format leaves the rest to `docs check`, which does not list what an export loses.
    let has_losses = output
        .diagnostics
        .iter()
        .any(|diagnostic| diagnostic.code() == "export-loss");
    let format = if has_losses {
        MessageFormat::Human
    } else {
        MessageFormat::Brief
    };
    terminal.warnings(&output.diagnostics, format);

    match written_file {
        Some(file) => {
            terminal.status(&format!("Wrote {}", file.display()));
            ExitCode::SUCCESS
        }
        None => terminal.output(&output.text),
    }
}
