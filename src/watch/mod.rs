//! The two commands that follow edits: the preview, which rebuilds on each change, and the mock, which reloads.
//!
//! - `mod.rs`: the build loop of `docs watch`.
//! - `changes.rs`: waiting for an edit.
//! - `preview.rs`: the preview as a service, with the last good site and its mock.
//! - `pages.rs`: the preview's replies for files.
//! - `servers.rs`: the two servers of `docs watch`, for the pages and for the console's mock.
//! - `reload.js`: the script that reloads a page, or shows the error on it.
//! - `mock.rs`: `docs mock`, the mock as a server of its own.

mod changes;
mod mock;
mod pages;
mod preview;
mod servers;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use changes::Stopper;
use changes::{ChangeDetector, Wakeup};
pub use mock::{Mock, MockEvent, MockOptions};
use preview::Preview;
use servers::WatchServers;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::load::Disk;
use crate::pipeline::{BuildEvent, Report, Run, RunOptions};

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
    servers: Option<WatchServers>,
    changes: ChangeDetector,
}

impl Watcher {
    pub(crate) fn new(run_options: RunOptions, options: &WatchOptions) -> Result<Self, Diagnostic> {
        let preview = Arc::new(Preview::new());

        let servers = if options.serve {
            Some(WatchServers::start(&options.host, options.port, &preview)?)
        } else {
            None
        };

        Ok(Self {
            run_options,
            preview,
            servers,
            changes: ChangeDetector::new(options.poll),
        })
    }

    /// The address of the preview, such as `http://127.0.0.1:3000/`.
    pub fn url(&self) -> Option<&str> {
        self.servers.as_ref().map(WatchServers::url)
    }

    /// Returns a handle that ends [`run`](Self::run).
    pub fn stopper(&self) -> Stopper {
        self.changes.stopper()
    }

    /// Builds now and after each change, and gives each outcome to `on_build`. A failed build does not end the loop.
    pub fn run(mut self, mut on_build: impl FnMut(&Result<Report, Diagnostics>)) {
        loop {
            let disk = Disk::default();
            let outcome = self.build(&disk);
            on_build(&outcome);

            if self.changes.wait_for_change(&disk) == Wakeup::Stop {
                return;
            }
        }
    }

    /// Builds once, and shows the site or the errors in the preview.
    fn build(&self, disk: &Disk) -> Result<Report, Diagnostics> {
        let preview = &self.preview;
        let outcome = Run::new(&self.run_options, disk).build(|event| match event {
            BuildEvent::Configured {
                destination,
                site_url,
            } => preview.configure(destination, site_url),
            BuildEvent::Rendered { files, apis } => preview.show(files, apis),
        });

        match &outcome {
            Ok(_) => preview.set_error(None),
            Err(diagnostics) => preview.set_error(Some(diagnostics.to_string())),
        }
        outcome
    }
}

/// Locks `mutex`, even if a thread has panicked while holding it, so that the servers keep answering.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
