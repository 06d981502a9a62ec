//! Arguments and printing. All the work is the library's.

mod build;
mod check;
mod diff;
mod export;
mod init;
mod mock;
mod progress;
mod terminal;
mod watch;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use hyperdocs::{EditorSchema, Generator};
use terminal::Terminal;

/// Static API documentation from JSON Hyper-Schema
#[derive(Parser)]
#[command(
    name = "docs",
    version,
    after_help = "Example:\n  docs init && docs watch --open"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print only results and what makes the command fail
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Write the site
    #[command(after_help = "Examples:\n  docs build\n  docs build api/ --out public --strict")]
    Build(build::Build),
    /// Rebuild on each change, and serve a live preview
    #[command(
        after_help = "Examples:\n  docs watch --open\n  docs watch --host 0.0.0.0 --port 8080 --poll"
    )]
    Watch(watch::Watch),
    /// Serve a stand-in for the API, which checks requests and answers with the examples
    #[command(after_help = "Examples:\n  docs mock\n  docs mock api/ --port 8080")]
    Mock(mock::Mock),
    /// Report every problem, and write nothing
    #[command(
        after_help = "Examples:\n  docs check\n  docs check 'schemas/*.json' --message-format short"
    )]
    Check(check::Check),
    /// Print the site model, which is what templates receive, as JSON
    #[command(after_help = "Example:\n  docs model | jq '.sections[].endpoints[].uri'")]
    Model(Project),
    /// Print the API as OpenAPI 3.1 or as one Markdown file
    #[command(
        after_help = "Examples:\n  docs export openapi --out openapi.json\n  docs export markdown > API.md"
    )]
    Export(export::Export),
    /// Tell what has changed in the API, and whether it can break a client
    #[command(
        after_help = "Examples:\n  docs diff --since origin/main --fail-on breaking\n  docs diff schemas/v1 schemas/v2"
    )]
    Diff(diff::Diff),
    /// Start a project, or copy the built-in templates out for editing
    #[command(after_help = "Examples:\n  docs init my-api\n  docs init --templates")]
    Init(init::Init),
    /// Print a JSON Schema with which an editor completes and checks your files
    #[command(after_help = "Example:\n  docs schema config > .hyperdocs/config.schema.json")]
    Schema {
        /// What it describes
        subject: Subject,
    },
    /// Print the licences of the embedded syntax grammars, for those who package the binary
    #[command(hide = true)]
    GrammarLicences,
    /// Print shell completions
    #[command(
        after_help = "Example:\n  docs completions bash > ~/.local/share/bash-completion/completions/docs"
    )]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Subject {
    /// docs-config.toml
    Config,
    /// The keywords of schemas, links and responses
    Keywords,
}

/// What every command that reads schemas takes.
#[derive(Args)]
struct Project {
    /// Schema files, folders or globs, in place of the configured `schemas`
    #[arg(value_name = "PATH", value_hint = clap::ValueHint::AnyPath)]
    paths: Vec<String>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Args)]
struct Settings {
    /// The configuration file [default: docs-config.toml, here or above]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Only this one of the configured `packages`
    #[arg(long, value_name = "NAME")]
    package: Option<String>,
    /// Only this one of the configured `versions`
    #[arg(long, value_name = "NAME")]
    api_version: Option<String>,
    /// The base of example requests
    #[arg(long, value_name = "URL")]
    api_url: Option<String>,
}

/// What the commands that write a site take.
#[derive(Args)]
struct Site {
    #[command(flatten)]
    project: Project,
    /// The output folder [default: the configured `destination`, or dist]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace files in the output folder that no build wrote
    #[arg(long)]
    force: bool,
}

impl Project {
    fn generator(self) -> Generator {
        self.settings.apply(Generator::new().schemas(self.paths))
    }
}

impl Settings {
    fn apply(self, generator: Generator) -> Generator {
        let generator = self.config.into_iter().fold(generator, Generator::config);
        let generator = self
            .api_version
            .into_iter()
            .fold(generator, Generator::api_version);
        let generator = self.package.into_iter().fold(generator, Generator::package);
        self.api_url.into_iter().fold(generator, Generator::api_url)
    }
}

impl Site {
    fn generator(self) -> Generator {
        self.out.into_iter().fold(
            self.project.generator().force(self.force),
            Generator::destination,
        )
    }
}

pub fn run() -> ExitCode {
    let Cli { command, quiet } = Cli::parse();
    let terminal = Terminal::new(quiet);
    match command {
        Command::Build(build) => build.run(&terminal),
        Command::Watch(watch) => watch.run(&terminal),
        Command::Mock(mock) => mock.run(terminal),
        Command::Check(check) => check.run(&terminal),
        Command::Model(project) => export::deliver(&terminal, project.generator().model(), None),
        Command::Export(export) => export.run(&terminal),
        Command::Diff(diff) => diff.run(&terminal),
        Command::Init(init) => init.run(&terminal),
        Command::Schema { subject } => terminal.result(&hyperdocs::editor_schema(match subject {
            Subject::Config => EditorSchema::Config,
            Subject::Keywords => EditorSchema::Keywords,
        })),
        Command::GrammarLicences => {
            let mut text = String::new();
            two_face::acknowledgement::listing()
                .for_syntaxes()
                .iter()
                .for_each(|licence| licence.write_md(&mut text));
            terminal.result(&text)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "docs", &mut script);
            terminal.result(&String::from_utf8_lossy(&script))
        }
    }
}
