//! Rebuilding on each change.
//!
//! A file event only wakes the loop. Whether to build is decided by comparing the disk with what the last
//! build read, so scratch files and our own output cause no build, a save during a build is not lost, and
//! polling is the same loop with a timer.

mod preview;
mod server;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use notify::{EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use preview::Preview;
use server::Server;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::load::Disk;
use crate::pipeline::{Milestone, Report, Run, RunOptions};

/// Saves closer together than this are one burst.
const QUIET: Duration = Duration::from_millis(40);
/// A folder that is never quiet still gets its build.
const LONGEST_BURST: Duration = Duration::from_millis(1_000);
const POLL_INTERVAL: Duration = Duration::from_millis(250);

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
        Self { host: "127.0.0.1".to_owned(), port: None, poll: false, serve: true }
    }
}

enum Signal {
    Changed,
    /// A folder is gone, and its watch with it, even if another now has its name.
    Removed(Vec<PathBuf>),
    Stop,
}

/// Ends a [`Watcher::run`] from another thread, once any build in progress is done.
#[derive(Clone)]
pub struct Stopper(Sender<Signal>);

impl Stopper {
    /// Asks the watcher to stop, and returns at once.
    pub fn stop(&self) {
        let _ = self.0.send(Signal::Stop);
    }
}

/// A project that is ready to be watched, with its server listening.
pub struct Watcher {
    run_options: RunOptions,
    preview: Arc<Preview>,
    server: Option<Server>,
    sender: Sender<Signal>,
    signals: Receiver<Signal>,
    /// `None` when polling: by request, or because the system has no more watches to give.
    events: Option<RecommendedWatcher>,
    watched: BTreeSet<PathBuf>,
}

impl Watcher {
    pub(crate) fn new(run_options: RunOptions, options: &WatchOptions) -> Result<Self, Diagnostic> {
        let preview = Arc::new(Preview::new());
        let server = options.serve.then(|| Server::start(&options.host, options.port, &preview)).transpose()?;
        let (sender, signals) = channel();
        let wake = sender.clone();
        let on_event = move |event: notify::Result<notify::Event>| {
            let gone = event.ok().filter(|event| {
                matches!(event.kind, EventKind::Remove(_) | EventKind::Modify(notify::event::ModifyKind::Name(_)))
            });
            let _ = wake.send(gone.map_or(Signal::Changed, |event| Signal::Removed(event.paths)));
        };
        // Without the mask, our own reads would be events.
        let settings = notify::Config::default().with_event_kinds(EventKindMask::CORE);
        let events = (!options.poll).then(|| RecommendedWatcher::new(on_event, settings).ok()).flatten();
        Ok(Self { run_options, preview, server, sender, signals, events, watched: BTreeSet::new() })
    }

    /// The address of the preview, such as `http://127.0.0.1:3000/`.
    pub fn url(&self) -> Option<&str> {
        self.server.as_ref().map(Server::url)
    }

    /// A way to end [`run`](Self::run).
    pub fn stopper(&self) -> Stopper {
        Stopper(self.sender.clone())
    }

    /// Builds now and after each change, and gives each outcome to `on_build`. A failed build does not end it.
    pub fn run(mut self, mut on_build: impl FnMut(&Result<Report, Diagnostics>)) {
        loop {
            let disk = Disk::default();
            let preview = &self.preview;
            let outcome = Run::new(&self.run_options, &disk).build(|milestone| match milestone {
                Milestone::Configured { destination, site_url } => preview.configure(destination, site_url),
                Milestone::Rendered(files) => preview.show(files),
            });
            preview.set_error(outcome.as_ref().err().map(Diagnostics::to_string));
            on_build(&outcome);
            if !self.wait_for_change(&disk) {
                return;
            }
        }
    }

    /// False if the watcher is to stop.
    fn wait_for_change(&mut self, disk: &Disk) -> bool {
        // A save may have come during the build, and be the first of a burst.
        let mut patience = Duration::ZERO;
        loop {
            if !self.wait(patience) {
                return false;
            }
            let survey = disk.survey();
            let has_new_folders = self.follow(survey.folders);
            if survey.changed {
                return self.events.is_some() || self.wait(QUIET);
            }
            patience = match self.events {
                // A file may have come into a new folder before its watch was set.
                Some(_) if has_new_folders => Duration::ZERO,
                Some(_) => Duration::MAX,
                None => POLL_INTERVAL,
            };
        }
    }

    /// Waits up to `patience` for an event, then for the end of its burst. False if the watcher is to stop.
    fn wait(&mut self, mut patience: Duration) -> bool {
        let mut burst_began = None;
        loop {
            match self.signals.recv_timeout(patience) {
                Ok(Signal::Stop) | Err(RecvTimeoutError::Disconnected) => return false,
                Err(RecvTimeoutError::Timeout) => return true,
                Ok(Signal::Removed(paths)) => paths.iter().for_each(|path| self.forget(path)),
                Ok(Signal::Changed) => {}
            }
            if burst_began.get_or_insert_with(Instant::now).elapsed() > LONGEST_BURST {
                return true;
            }
            patience = QUIET;
        }
    }

    /// Drops the watches on `folder` and below.
    fn forget(&mut self, folder: &std::path::Path) {
        let below: Vec<_> =
            self.watched.range(folder.to_owned()..).take_while(|path| path.starts_with(folder)).cloned().collect();
        for path in below {
            self.events.iter_mut().for_each(|events| drop(events.unwatch(&path)));
            self.watched.remove(&path);
        }
    }

    /// Watches exactly `folders`: a watch on a file would die at its first save by rename. True if any is new.
    fn follow(&mut self, folders: BTreeSet<PathBuf>) -> bool {
        let Some(events) = &mut self.events else { return false };
        self.watched.difference(&folders).for_each(|folder| drop(events.unwatch(folder)));
        let added: Vec<_> =
            folders.difference(&self.watched).map(|folder| events.watch(folder, RecursiveMode::NonRecursive)).collect();
        if added
            .iter()
            .any(|outcome| outcome.as_ref().is_err_and(|error| matches!(error.kind, notify::ErrorKind::MaxFilesWatch)))
        {
            self.events = None;
        }
        self.watched = folders;
        !added.is_empty()
    }
}
