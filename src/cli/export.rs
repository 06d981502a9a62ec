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
        deliver(terminal, self.project.generator().export(format), self.out.as_deref())
    }
}

pub fn deliver(terminal: &Terminal, outcome: Result<Output, Diagnostics>, file: Option<&Path>) -> ExitCode {
    let output = match outcome {
        Ok(output) => output,
        Err(diagnostics) => return terminal.failure(&diagnostics),
    };
    // `docs check` does not list what an export loses, so none of that may be folded into a count.
    let has_losses = output.diagnostics.iter().any(|found| found.code() == "export-loss");
    terminal.warnings(&output.diagnostics, if has_losses { MessageFormat::Human } else { MessageFormat::Brief });
    let Some(file) = file else { return terminal.result(&output.text) };
    match replace(file, &output.text) {
        Ok(()) => {
            terminal.status(&format!("Wrote {}", file.display()));
            ExitCode::SUCCESS
        }
        Err(error) => terminal.fail(&format!("cannot write {}: {error}", file.display())),
    }
}

/// The file is whole at every moment: the old one, then the new.
fn replace(file: &Path, text: &str) -> std::io::Result<()> {
    let file = &file.canonicalize().unwrap_or_else(|_| file.to_owned());
    if file.exists() && !file.is_file() {
        // A device or a pipe, which a rename would destroy.
        return std::fs::write(file, text);
    }
    file.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let staged = file.with_extension(format!("{}.tmp", std::process::id()));
    std::fs::write(&staged, text)
        .and_then(|()| std::fs::rename(&staged, file))
        .inspect_err(|_| drop(std::fs::remove_file(&staged)))
}
