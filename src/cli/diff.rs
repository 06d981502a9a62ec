//! `docs diff`.

use std::process::ExitCode;

use clap::{Args, ValueEnum};
use hyperdocs::{DiffFormat, Generator, Level, MessageFormat};

use super::Settings;
use super::terminal::Terminal;

#[derive(Args)]
pub struct Diff {
    /// The old project's folder, or its schemas. With --since, the project or schemas on both sides
    #[arg(value_name = "OLD", required_unless_present = "since", value_hint = clap::ValueHint::AnyPath)]
    old: Option<String>,
    /// The new project's folder, or its schemas [default: the current project]
    #[arg(value_name = "NEW", conflicts_with = "since", value_hint = clap::ValueHint::AnyPath)]
    new: Option<String>,
    /// Take the old version from this git branch, tag or commit
    #[arg(long, value_name = "REF")]
    since: Option<String>,
    /// How to print the changes
    #[arg(long, default_value = "human")]
    format: Format,
    /// Exit with 1 if there is such a change
    #[arg(long, value_name = "LEVEL")]
    fail_on: Option<Threshold>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Each edit once, with the endpoints that it reaches
    Human,
    /// For a comment on a pull request
    Markdown,
    /// An object for each change to each endpoint
    Json,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, ValueEnum)]
enum Threshold {
    /// A change that can break a client
    Breaking,
    /// That, or one that could not be decided
    Unsure,
    /// Any change at all
    Any,
}

impl Diff {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let here = self.settings.apply(Generator::new());
        let at = |path: &Option<String>| {
            path.iter()
                .fold(here.clone(), |here, path| here.project_or_schemas(path))
        };
        let outcome = match &self.since {
            Some(reference) => at(&self.old).diff_since(reference),
            None => at(&self.new).diff(&at(&self.old)),
        };
        let diff = match outcome {
            Ok(diff) => diff,
            Err(diagnostics) => return terminal.failure(&diagnostics),
        };
        terminal.warnings(diff.diagnostics(), MessageFormat::Brief);
        let printed = terminal.result(&diff.render(self.format.into()));
        let fails = self
            .fail_on
            .zip(diff.worst())
            .is_some_and(|(threshold, worst)| worst <= threshold.into());
        if fails { ExitCode::FAILURE } else { printed }
    }
}

impl From<Format> for DiffFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Human => Self::Human,
            Format::Markdown => Self::Markdown,
            Format::Json => Self::Json,
            Format::Github => Self::Github,
        }
    }
}

impl From<Threshold> for Level {
    fn from(threshold: Threshold) -> Self {
        match threshold {
            Threshold::Breaking => Self::Breaking,
            Threshold::Unsure => Self::Unsure,
            Threshold::Any => Self::Info,
        }
    }
}
