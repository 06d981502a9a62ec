//! `docs check`, which reports every problem and writes nothing.

use std::process::ExitCode;

use clap::{Args, ValueEnum};
use hyperdocs::{MessageFormat, Report, Severity};

use super::args::ProjectArgs;
use super::progress::ProgressLine;
use super::terminal::{Terminal, count};

#[derive(Args)]
pub struct CheckArgs {
    #[command(flatten)]
    project: ProjectArgs,
    /// How to print the problems
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: CheckFormat,
}

#[derive(Clone, Copy, ValueEnum)]
enum CheckFormat {
    /// With excerpts and hints
    Human,
    /// One line for each problem, for editors
    Short,
    /// One JSON object on each line, on standard output
    Json,
    /// Annotations for GitHub Actions, on standard output
    Github,
}

impl CheckArgs {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let progress = ProgressLine::start(terminal);
        let outcome = progress.attach(self.project.generator()).check();
        progress.clear();

        let diagnostics = match &outcome {
            Ok(report) => &report.diagnostics,
            Err(diagnostics) => diagnostics,
        };
        let mut print_result = ExitCode::SUCCESS;
        match self.message_format {
            CheckFormat::Human => match &outcome {
                Ok(report) => {
                    terminal.warnings(diagnostics, MessageFormat::Human);
                    terminal.status(&summary(report));
                }
                Err(_) => {
                    terminal.failure_in_full(diagnostics);
                }
            },
            CheckFormat::Short => {
                terminal.message(&diagnostics.render(MessageFormat::Short, false));
            }
            CheckFormat::Json => {
                print_result = terminal.output(&diagnostics.render(MessageFormat::Json, false));
            }
            CheckFormat::Github => {
                print_result = terminal.output(&diagnostics.render(MessageFormat::Github, false));
            }
        }

        match outcome {
            Ok(_) => print_result,
            Err(_) => ExitCode::FAILURE,
        }
    }
}

/// Returns the last line of a check that passed.
fn summary(report: &Report) -> String {
    let sections = count(report.sections, "section");
    let endpoints = count(report.endpoints, "endpoint");
    let mut line = format!("No problems in {sections} and {endpoints}");

    let silenced = report.diagnostics.silenced();
    if silenced > 0 {
        let warnings = count(silenced, "warning");
        line += &format!(", apart from {warnings} that `allow` silences");
    }

    let notes = report.diagnostics.count(Severity::Note);
    if notes > 0 {
        line += &format!(" ({})", count(notes, "note"));
    }
    line
}
