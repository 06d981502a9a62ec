//! `docs watch`.

use std::process::{Command, ExitCode, Stdio};

use clap::Args;
use hyperdocs::WatchOptions;

use super::Site;
use super::build::print_outcome;
use super::progress::Progress;
use super::terminal::Terminal;

#[derive(Args)]
pub struct Watch {
    #[command(flatten)]
    site: Site,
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
    /// Only keep the output folder current
    #[arg(long)]
    no_serve: bool,
}

impl Watch {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let mut options = WatchOptions::default();
        (options.host, options.port, options.poll, options.serve) =
            (self.host, self.port, self.poll, !self.no_serve);
        let (generator, progress) = Progress::follow(self.site.generator(), terminal);
        let watcher = match generator.watch(&options) {
            Ok(watcher) => watcher,
            Err(diagnostics) => return terminal.failure(&diagnostics),
        };
        let stopper = watcher.stopper();
        // Without the handler Ctrl-C still ends the process, and the output folder survives that too.
        let _ = ctrlc::set_handler(move || stopper.stop());
        match watcher.url() {
            Some(url) => terminal.message(&format!("Serving {url} (Ctrl-C stops)\n")),
            None => terminal.status("Watching (Ctrl-C stops)"),
        }
        if let Some(Err(error)) = watcher.url().filter(|_| self.open).map(open) {
            terminal.status(&format!("Could not open a browser: {error}"));
        }
        watcher.run(|outcome| {
            progress.clear();
            print_outcome(terminal, outcome);
        });
        ExitCode::SUCCESS
    }
}

fn open(url: &str) -> std::io::Result<()> {
    let usual = if cfg!(target_os = "macos") {
        "open"
    } else if cfg!(windows) {
        "explorer"
    } else {
        "xdg-open"
    };
    let browser = std::env::var_os("BROWSER")
        .filter(|name| !name.is_empty())
        .unwrap_or(usual.into());
    Command::new(browser)
        .arg(url)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .map(drop)
}
