//! `docs build`.

use std::process::ExitCode;

use clap::Args;
use hyperdocs::{Diagnostics, MessageFormat, Report};

use super::Site;
use super::progress::Progress;
use super::terminal::{Terminal, count};

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    site: Site,
    /// Validate the authors' examples too, and fail on any warning
    #[arg(long)]
    strict: bool,
}

impl Build {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let (generator, progress) =
            Progress::follow(self.site.generator().strict(self.strict), terminal);
        let outcome = generator.build();
        progress.clear();
        print_outcome(terminal, &outcome)
    }
}

pub fn print_outcome(terminal: &Terminal, outcome: &Result<Report, Diagnostics>) -> ExitCode {
    let report = match outcome {
        Ok(report) => report,
        Err(diagnostics) => return terminal.failure(diagnostics),
    };
    terminal.warnings(&report.diagnostics, MessageFormat::Brief);
    let sites = if report.packages.is_empty() {
        std::slice::from_ref(report)
    } else {
        &report.packages
    };
    sites.iter().for_each(|site| print_site(terminal, site));
    ExitCode::SUCCESS
}

fn print_site(terminal: &Terminal, report: &Report) {
    let here = std::env::current_dir().unwrap_or_default();
    terminal.status(&format!(
        "Built {}, {} and {} in {} ms → {}",
        count(report.sections, "section"),
        count(report.endpoints, "endpoint"),
        count(report.pages, "page"),
        report.elapsed.as_millis(),
        report
            .destination
            .strip_prefix(here)
            .unwrap_or(&report.destination)
            .display(),
    ));
}
