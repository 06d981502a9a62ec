//! Following edits: the preview, which rebuilds on each change, and the mock, which reloads.

mod changes;
mod mock;
mod pages;
mod preview;

use std::sync::Arc;

use changes::Changes;
pub use changes::Stopper;
pub use mock::{Mock, MockEvent, MockOptions};
use preview::Preview;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::load::Disk;
use crate::pipeline::{Milestone, Report, Run, RunOptions};
use crate::serve::{Port, Server};

const FIRST_PORT: u16 = 3000;

/// How to watch and serve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WatchOptions {
    /// The address to listen on. The default is `127.0.0.1`.
    pub host: String,
    /// `None` takes the first free port from 3000; `Some(0)` lets the system choose.
    pub port: Option<u16>,
    /// Looks at the files on a timer, for file systems that send no events.
    pub poll: bool,
    /// Whether to run the preview server. The default is true.
    pub serve: bool,
}

impl Default for WatchOptions {
    fn default() -> Self {
        Self {
            host: "127.0.0.1".to_owned(),
            port: None,
            poll: false,
            serve: true,
        }
    }
}

/// A project that is ready to be watched, with its server listening.
pub struct Watcher {
    run_options: RunOptions,
    preview: Arc<Preview>,
    server: Option<Server>,
    changes: Changes,
}

impl Watcher {
    pub(crate) fn new(run_options: RunOptions, options: &WatchOptions) -> Result<Self, Diagnostic> {
        let preview = Arc::new(Preview::new());
        let port = options
            .port
            .map_or(Port::FirstFreeFrom(FIRST_PORT), Port::Exactly);
        let server = options
            .serve
            .then(|| Server::start(&options.host, port, preview.clone()))
            .transpose()?;
        Ok(Self {
            run_options,
            preview,
            server,
            changes: Changes::new(options.poll),
        })
    }

    /// The address of the preview, such as `http://127.0.0.1:3000/`.
    pub fn url(&self) -> Option<&str> {
        self.server.as_ref().map(Server::url)
    }

    /// A way to end [`run`](Self::run).
    pub fn stopper(&self) -> Stopper {
        self.changes.stopper()
    }

    /// Builds now and after each change, and gives each outcome to `on_build`. A failed build does not end it.
    pub fn run(mut self, mut on_build: impl FnMut(&Result<Report, Diagnostics>)) {
        loop {
            let disk = Disk::default();
            let preview = &self.preview;
            let outcome = Run::new(&self.run_options, &disk).build(|milestone| match milestone {
                Milestone::Configured {
                    destination,
                    site_url,
                } => preview.configure(destination, site_url),
                Milestone::Rendered { files, apis } => preview.show(files, apis),
            });
            preview.set_error(outcome.as_ref().err().map(Diagnostics::to_string));
            on_build(&outcome);
            if !self.changes.wait_for_change(&disk) {
                return;
            }
        }
    }
}
