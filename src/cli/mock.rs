//! `docs mock`, which serves a mock of the API until it is stopped.

use std::process::ExitCode;
use std::time::Duration;

use clap::Args;
use hyperdocs::{MessageFormat, MockEvent, MockOptions};

use super::args::ProjectArgs;
use super::request_log::{self, RequestLog};
use super::terminal::{Terminal, count};

#[derive(Args)]
pub struct MockArgs {
    #[command(flatten)]
    project: ProjectArgs,
    /// The port; 0 lets the system choose [default: the first free one from 4010]
    #[arg(short, long, value_name = "N")]
    port: Option<u16>,
    /// Hold each reply back for this many milliseconds
    #[arg(long, value_name = "MS", default_value_t = 0)]
    delay: u64,
    /// The address to listen on
    #[arg(long, value_name = "H", default_value = "127.0.0.1")]
    host: String,
    /// Look for changes on a timer, for Docker and network mounts
    #[arg(long)]
    poll: bool,
    /// Keep the objects that requests create, change and delete, in memory
    #[arg(long)]
    state: bool,
}

impl MockArgs {
    pub fn run(self, terminal: Terminal) -> ExitCode {
        let mut options = MockOptions::default();
        options.delay = Duration::from_millis(self.delay);
        options.host = self.host;
        options.port = self.port;
        options.poll = self.poll;
        options.state = self.state;

        let mock = match self.project.generator().mock(&options) {
            Ok(mock) => mock,
            Err(diagnostics) => return terminal.failure(&diagnostics),
        };

        // If the handler cannot be set, Ctrl-C still ends the process.
        let stopper = mock.stopper();
        let _ = ctrlc::set_handler(move || stopper.stop());

        terminal.message(&format!("Mocking at {} (Ctrl-C stops)\n", mock.api_url()));
        let (log, printer) = request_log::start();
        mock.run(move |event| print_event(&terminal, &log, event));
        printer.finish();
        ExitCode::SUCCESS
    }
}

fn print_event(terminal: &Terminal, log: &RequestLog, event: MockEvent) {
    match event {
        MockEvent::Loaded {
            endpoints,
            diagnostics,
            ..
        } => {
            terminal.warnings(diagnostics, MessageFormat::Brief);
            terminal.status(&format!("Loaded {}", count(endpoints, "endpoint")));
        }
        MockEvent::Failed(diagnostics) => {
            terminal.failure(diagnostics);
            terminal.status("The last good schemas stay in service");
        }
        MockEvent::Request(line) if !terminal.quiet => log.push(line),
        _ => {}
    }
}
