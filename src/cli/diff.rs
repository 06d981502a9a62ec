//! `docs diff`, which compares two versions of an API.

use std::process::ExitCode;

use clap::{Args, ValueEnum};
use hyperdocs::{DiffFormat, Generator, Level, MessageFormat};

use super::args::ConfigArgs;
use super::terminal::Terminal;

/// Up to this many warnings take a line each. Of more, only the first few are shown.
const MAX_LISTED_WARNINGS: usize = 10;

#[derive(Args)]
pub struct DiffArgs {
    /// The old project's folder, or its schemas. With --since, the project or schemas on both sides
    #[arg(value_name = "OLD", required_unless_present = "since", value_hint = clap::ValueHint::AnyPath)]
    old: Option<String>,
    /// The new project's folder, or its schemas [default: the current project]
    #[arg(value_name = "NEW", conflicts_with = "since", value_hint = clap::ValueHint::AnyPath)]
    new: Option<String>,
    /// Take the old version from this git branch, tag or commit. `REF...` takes it from where the
    /// current branch left REF
    #[arg(long, value_name = "REF")]
    since: Option<String>,
    /// How to print the changes
    #[arg(long, default_value = "human")]
    format: DiffFormatArg,
    /// Exit with 1 if there is a change of this level
    #[arg(long, value_name = "LEVEL")]
    fail_on: Option<FailOn>,
    #[command(flatten)]
    config_args: ConfigArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum DiffFormatArg {
    /// Each edit once, with the endpoints that it reaches; a line for a harmless one
    Human,
    /// For a comment on a pull request, with the harmless edits folded
    Markdown,
    /// An object for each change to each endpoint
    Json,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, ValueEnum)]
enum FailOn {
    /// A change that can break a client
    Breaking,
    /// A breaking change, or one that could not be decided
    Unsure,
    /// Any change at all
    Any,
}

impl DiffArgs {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let current = self.config_args.apply(Generator::new());
        let old = generator_for(&current, self.old.as_deref());
        let outcome = match &self.since {
            Some(reference) => old.diff_since(reference),
            None => generator_for(&current, self.new.as_deref()).diff(&old),
        };
        let diff = match outcome {
            Ok(diff) => diff,
            Err(diagnostics) => return terminal.failure(&diagnostics),
        };

        let warning_format = if diff.diagnostics().iter().count() <= MAX_LISTED_WARNINGS {
            MessageFormat::Short
        } else {
            MessageFormat::Brief
        };
        terminal.warnings(diff.diagnostics(), warning_format);
        let exit_code = terminal.output(&diff.render(self.format.into()));

        // A more serious level compares as less.
        if let Some(fail_on) = self.fail_on
            && let Some(worst) = diff.worst()
            && worst <= Level::from(fail_on)
        {
            return ExitCode::FAILURE;
        }
        exit_code
    }
}

/// Returns the generator for one side of the diff: the project or schemas at `path`, or else the
/// current project.
fn generator_for(current: &Generator, path: Option<&str>) -> Generator {
    match path {
        Some(path) => current.clone().project_or_schemas(path),
        None => current.clone(),
    }
}

impl From<DiffFormatArg> for DiffFormat {
    fn from(format: DiffFormatArg) -> Self {
        match format {
            DiffFormatArg::Human => Self::Human,
            DiffFormatArg::Markdown => Self::Markdown,
            DiffFormatArg::Json => Self::Json,
            DiffFormatArg::Github => Self::Github,
        }
    }
}

impl From<FailOn> for Level {
    fn from(fail_on: FailOn) -> Self {
        match fail_on {
            FailOn::Breaking => Self::Breaking,
            FailOn::Unsure => Self::Unsure,
            FailOn::Any => Self::Info,
        }
    }
}
