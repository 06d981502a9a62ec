//! The `docs` command: parses arguments, calls the library, and prints the result.
//!
//! The doc comments on clap's types, fields and variants are the text of `--help`. Read the files in
//! this order:
//!
//! - This file: the list of commands, and those that need only a few lines.
//! - `args`: the arguments that several commands share.
//! - `terminal`: writes to standard output and standard error.
//! - `request_log`: prints the mock's requests without holding up its replies.
//! - `build`, `check`, `watch`, `mock`, `export`, `diff`, `init`: one command each.
//! - `progress`: the line that shows during a slow build.

mod args;
mod build;
mod check;
mod diff;
mod export;
mod init;
mod mock;
mod progress;
mod request_log;
mod terminal;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand, ValueEnum};
use hyperdocs::EditorSchema;

use args::ProjectArgs;
use terminal::Terminal;

/// Static API documentation from JSON Hyper-Schema and OpenAPI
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
    Build(build::BuildArgs),
    /// Rebuild on each change, and serve a live preview
    #[command(
        after_help = "Examples:\n  docs watch --open\n  docs watch --host 0.0.0.0 --port 8080 --poll"
    )]
    Watch(watch::WatchArgs),
    /// Serve a stand-in for the API, which checks requests and answers with the examples
    #[command(after_help = "Examples:\n  docs mock\n  docs mock api/ --port 8080")]
    Mock(mock::MockArgs),
    /// Report every problem, and write nothing
    #[command(
        after_help = "Examples:\n  docs check\n  docs check 'schemas/*.json' --message-format short"
    )]
    Check(check::CheckArgs),
    /// Print the site model, which is what templates receive, as JSON
    #[command(after_help = "Example:\n  docs model | jq '.sections[].endpoints[].uri'")]
    Model(ProjectArgs),
    /// Print the API as OpenAPI 3.1 or as one Markdown file
    #[command(
        after_help = "Examples:\n  docs export openapi --out openapi.json\n  docs export markdown > API.md"
    )]
    Export(export::ExportArgs),
    /// Tell what has changed in the API, and whether it can break a client
    #[command(
        after_help = "Examples:\n  docs diff --since origin/main... --fail-on breaking\n  docs diff schemas/v1 schemas/v2"
    )]
    Diff(diff::DiffArgs),
    /// Start a project, or copy the built-in templates out for editing
    #[command(after_help = "Examples:\n  docs init my-api\n  docs init --templates")]
    Init(init::InitArgs),
    /// Print a JSON Schema with which an editor completes and checks your files
    #[command(after_help = "Example:\n  docs schema config > .hyperdocs/config.schema.json")]
    Schema {
        /// The kind of file that the schema describes
        subject: SchemaSubject,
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
enum SchemaSubject {
    /// docs-config.toml
    Config,
    /// The keywords of schemas, links and responses
    Keywords,
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let terminal = Terminal::new(cli.quiet);

    match cli.command {
        Command::Build(args) => args.run(&terminal),
        Command::Watch(args) => args.run(&terminal),
        Command::Mock(args) => args.run(terminal),
        Command::Check(args) => args.run(&terminal),
        Command::Model(args) => export::print_outcome(&terminal, args.generator().model(), None),
        Command::Export(args) => args.run(&terminal),
        Command::Diff(args) => args.run(&terminal),
        Command::Init(args) => args.run(&terminal),
        Command::Schema { subject } => terminal.output(&editor_schema(subject)),
        Command::GrammarLicences => terminal.output(&grammar_licences()),
        Command::Completions { shell } => terminal.output(&completion_script(shell)),
    }
}

fn editor_schema(subject: SchemaSubject) -> String {
    let kind = match subject {
        SchemaSubject::Config => EditorSchema::Config,
        SchemaSubject::Keywords => EditorSchema::Keywords,
    };
    hyperdocs::editor_schema(kind)
}

fn grammar_licences() -> String {
    let mut markdown = String::new();
    for licence in two_face::acknowledgement::listing().for_syntaxes() {
        licence.write_md(&mut markdown);
    }
    markdown
}

fn completion_script(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "docs", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
