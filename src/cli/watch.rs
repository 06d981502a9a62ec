//! `docs watch`, which rebuilds on each change and serves a preview until it is stopped.

use std::process::{Command, ExitCode, Stdio};

use clap::Args;
use hyperdocs::WatchOptions;

use super::args::SiteArgs;
use super::build::print_outcome;
use super::progress::ProgressLine;
use super::terminal::Terminal;

#[derive(Args)]
pub struct WatchArgs {
    #[command(flatten)]
    site: SiteArgs,
    /// The port; 0 lets the system choose [default: the first free one from 3000]
    #[arg(short, long, value_name = "N")]
    port: Option<u16>,
    /// The address to listen on
    #[arg(long, value_name = "H", default_value = "127.0.0.1")]
    host: String,
    /// Open the preview in a browser
    #[arg(long, conflicts_with = "no_serve")]
    open: bool,
    /// Look for changes on a timer, for Docker and network mounts
    #[arg(long)]
    poll: bool,
    /// Rebuild the output folder, but serve no preview
    #[arg(long)]
    no_serve: bool,
}

impl WatchArgs {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let mut options = WatchOptions::default();
        options.host = self.host;
        options.port = self.port;
        options.poll = self.poll;
        options.serve = !self.no_serve;

        let progress = ProgressLine::start(terminal);
        let generator = progress.attach(self.site.generator());
        let watcher = match generator.watch(&options) {
            Ok(watcher) => watcher,
            Err(diagnostics) => return terminal.failure(&diagnostics),
        };

        // If the handler cannot be set, Ctrl-C still ends the process, and the output folder
        // survives that too.
        let stopper = watcher.stopper();
        let _ = ctrlc::set_handler(move || stopper.stop());

        match watcher.url() {
            Some(url) => {
                terminal.message(&format!("Serving {url} (Ctrl-C stops)\n"));
                if self.open
                    && let Err(error) = open_in_browser(url)
                {
                    terminal.status(&format!("Could not open a browser: {error}"));
                }
            }
            None => terminal.status("Watching (Ctrl-C stops)"),
        }

        watcher.run(|outcome| {
            progress.clear();
            print_outcome(terminal, outcome);
        });
        ExitCode::SUCCESS
    }
}

/// Opens `url` with the program in `BROWSER`, or else with the system's opener, without waiting.
fn open_in_browser(url: &str) -> std::io::Result<()> {
    let program = match std::env::var_os("BROWSER") {
        Some(browser) if !browser.is_empty() => browser,
        _ if cfg!(target_os = "macos") => "open".into(),
        _ if cfg!(windows) => "explorer".into(),
        _ => "xdg-open".into(),
    };

    Command::new(program)
        .arg(url)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    Ok(())
}
