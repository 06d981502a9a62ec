//! `docs check`.

use std::process::ExitCode;

use clap::{Args, ValueEnum};
use hyperdocs::{MessageFormat, Report, Severity};

use super::Project;
use super::progress::Progress;
use super::terminal::{Terminal, count};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    project: Project,
    /// How to print the problems
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// With excerpts and hints
    Human,
    /// A line each, for editors
    Short,
    /// A JSON object a line, on standard output
    Json,
    /// Annotations for GitHub Actions, on standard output
    Github,
}

impl Check {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let (generator, progress) = Progress::follow(self.project.generator(), terminal);
        let outcome = generator.check();
        progress.clear();
        let (diagnostics, status) = match &outcome {
            Ok(report) => (&report.diagnostics, ExitCode::SUCCESS),
            Err(diagnostics) => (diagnostics, ExitCode::FAILURE),
        };
        match (self.message_format, &outcome) {
            (Format::Json, _) => {
                drop(terminal.result(&diagnostics.render(MessageFormat::Json, false)))
            }
            (Format::Github, _) => {
                drop(terminal.result(&diagnostics.render(MessageFormat::Github, false)))
            }
            (Format::Short, _) => {
                terminal.message(&diagnostics.render(MessageFormat::Short, false))
            }
            (Format::Human, Err(_)) => drop(terminal.failure_in_full(diagnostics)),
            (Format::Human, Ok(report)) => {
                terminal.warnings(diagnostics, MessageFormat::Human);
                terminal.status(&summary(report));
            }
        }
        status
    }
}

/// The last line of a check that passed.
fn summary(report: &Report) -> String {
    let (sections, endpoints) = (
        count(report.sections, "section"),
        count(report.endpoints, "endpoint"),
    );
    let mut line = format!("No problems in {sections} and {endpoints}");
    let (silenced, notes) = (
        report.diagnostics.silenced(),
        report.diagnostics.count(Severity::Note),
    );
    if silenced > 0 {
        line += &format!(
            ", apart from {} that `allow` silences",
            count(silenced, "warning")
        );
    }
    if notes > 0 {
        line += &format!(" ({})", count(notes, "note"));
    }
    line
}
