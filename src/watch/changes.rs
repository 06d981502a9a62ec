//! Waiting for a change to what a run has read.
//!
//! A file event only wakes the loop. Whether to build is decided by comparing the disk with what the last
//! build read, so scratch files and our own output cause no build, a save during a build is not lost, and
//! polling is the same loop with a timer.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use notify::{EventKind, EventKindMask, PathOp, RecommendedWatcher, Watcher};

use crate::load::Disk;

/// Saves closer together than this are one burst.
const QUIET: Duration = Duration::from_millis(40);
/// A folder that is never quiet still gets its build.
const LONGEST_BURST: Duration = Duration::from_millis(1_000);
const POLL_INTERVAL: Duration = Duration::from_millis(250);

enum Signal {
    Changed,
    /// A folder is gone, and its watch with it, even if another now has its name.
    Removed(Vec<PathBuf>),
    Stop,
}

/// Ends a [`Watcher::run`](crate::Watcher::run) or a [`Mock::run`](crate::Mock::run) from another thread,
/// once any build in progress is done.
#[derive(Clone)]
pub struct Stopper(Sender<Signal>);

impl Stopper {
    /// Asks the watcher to stop, and returns at once.
    pub fn stop(&self) {
        let _ = self.0.send(Signal::Stop);
    }
}

pub struct Changes {
    sender: Sender<Signal>,
    signals: Receiver<Signal>,
    /// `None` when polling: by request, or because the system has no more watches to give.
    events: Option<RecommendedWatcher>,
    watched: BTreeSet<PathBuf>,
    /// Watched folders that have been removed since.
    dead: BTreeSet<PathBuf>,
}

impl Changes {
    pub fn new(poll: bool) -> Self {
        let (sender, signals) = channel();
        let wake = sender.clone();
        let on_event = move |event: notify::Result<notify::Event>| {
            let gone = event.ok().filter(|event| {
                matches!(
                    event.kind,
                    EventKind::Remove(_) | EventKind::Modify(notify::event::ModifyKind::Name(_))
                )
            });
            let _ = wake.send(gone.map_or(Signal::Changed, |event| Signal::Removed(event.paths)));
        };
        // Without the mask, our own reads would be events.
        let settings = notify::Config::default().with_event_kinds(EventKindMask::CORE);
        let events = (!poll)
            .then(|| RecommendedWatcher::new(on_event, settings).ok())
            .flatten();
        Self {
            sender,
            signals,
            events,
            watched: BTreeSet::new(),
            dead: BTreeSet::new(),
        }
    }

    pub fn stopper(&self) -> Stopper {
        Stopper(self.sender.clone())
    }

    /// False if the watcher is to stop.
    pub fn wait_for_change(&mut self, disk: &Disk) -> bool {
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

    /// Notes that the watches on `folder` and below are gone.
    fn forget(&mut self, folder: &Path) {
        let below = self
            .watched
            .range(folder.to_owned()..)
            .take_while(|path| path.starts_with(folder));
        self.dead.extend(below.cloned());
    }

    /// Watches exactly `folders`: a watch on a file would die at its first save by rename. True if any is new.
    fn follow(&mut self, folders: BTreeSet<PathBuf>) -> bool {
        let Some(events) = &mut self.events else {
            return false;
        };
        let alive = &self.watched - &std::mem::take(&mut self.dead);
        let dropped = self
            .watched
            .iter()
            .filter(|folder| !alive.contains(*folder) || !folders.contains(*folder));
        let steps = dropped
            .map(PathOp::unwatch)
            .chain(folders.difference(&alive).map(PathOp::watch_non_recursive));
        if !apply(events, steps.collect()) {
            self.events = None;
        }
        self.watched = folders;
        !self.watched.is_subset(&alive)
    }
}

/// In one batch, since macOS restarts its stream of events at each call. False if the system has no more watches.
fn apply(events: &mut impl Watcher, mut steps: Vec<PathOp>) -> bool {
    while !steps.is_empty() {
        steps = match events.update_paths(steps) {
            Ok(()) => Vec::new(),
            Err(error)
                if error.origin.is_none()
                    || matches!(error.source.kind, notify::ErrorKind::MaxFilesWatch) =>
            {
                return false;
            }
            // That folder is gone already.
            Err(error) => error.remaining,
        };
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_folder_does_not_keep_the_rest_of_a_batch_from_being_watched() {
        let (folder, mut changes) = (tempfile::tempdir().unwrap(), Changes::new(false));
        let [missing, present] = ["a", "b"].map(|name| folder.path().join(name));
        std::fs::create_dir(&present).unwrap();
        assert!(changes.follow([missing.clone(), present.clone()].into()));
        assert!(!changes.follow([missing, present.clone()].into()));
        std::fs::write(present.join("new.json"), "{}").unwrap();
        assert!(matches!(
            changes.signals.recv_timeout(Duration::from_secs(60)),
            Ok(Signal::Changed)
        ));
        changes.forget(&present);
        assert!(changes.follow([present].into()));
    }
}
