//! `docs build`, and the report of a build that `docs watch` shares with it.

use std::process::ExitCode;

use clap::Args;
use hyperdocs::{Diagnostics, MessageFormat, Report};

use super::args::SiteArgs;
use super::progress::ProgressLine;
use super::terminal::{Terminal, count};

#[derive(Args)]
pub struct BuildArgs {
    #[command(flatten)]
    site: SiteArgs,
    /// Validate the authors' examples too, and fail on any warning
    #[arg(long)]
    strict: bool,
}

impl BuildArgs {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let progress = ProgressLine::start(terminal);
        let generator = self.site.generator().strict(self.strict);

        let outcome = progress.attach(generator).build();
        progress.clear();
        print_outcome(terminal, &outcome)
    }
}

/// Prints the problems of a build, and if it succeeded, one line for each site that it wrote.
pub fn print_outcome(terminal: &Terminal, outcome: &Result<Report, Diagnostics>) -> ExitCode {
    let report = match outcome {
        Ok(report) => report,
        Err(diagnostics) => return terminal.failure(diagnostics),
    };

    terminal.warnings(&report.diagnostics, MessageFormat::Brief);
    if report.packages.is_empty() {
        print_summary(terminal, report);
    } else {
        for package in &report.packages {
            print_summary(terminal, package);
        }
    }
    ExitCode::SUCCESS
}

fn print_summary(terminal: &Terminal, report: &Report) {
    let current_folder = std::env::current_dir().unwrap_or_default();
    let destination = report
        .destination
        .strip_prefix(current_folder)
        .unwrap_or(&report.destination);

    terminal.status(&format!(
        "Built {}, {} and {} in {} ms → {}",
        count(report.sections, "section"),
        count(report.endpoints, "endpoint"),
        count(report.pages, "page"),
        report.elapsed.as_millis(),
        destination.display(),
    ));
}
