//! Waits for a change to what a run has read.
//!
//! A file event only wakes the loop. Whether to build is decided by comparing the disk with what the last build
//! read. So scratch files and our own output cause no build, a save during a build is not lost, and polling is the
//! same loop with a timer.
//!
//! ```text
//! an editor writes .api.json.swp   ─► wake ─► all that was read is the same  ─► wait again
//! the editor saves api.json        ─► wake ─► api.json differs               ─► build
//! ```

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{EventKind, EventKindMask, PathOp, RecommendedWatcher, Watcher};

use crate::load::Disk;

/// Saves that are closer together than this are one burst, and cause one build.
const DEBOUNCE: Duration = Duration::from_millis(40);
/// A burst ends after this time, so that a folder that is never quiet still gets its build.
const LONGEST_BURST: Duration = Duration::from_millis(1_000);
const POLL_INTERVAL: Duration = Duration::from_millis(250);

/// What wakes the waiting loop.
enum WatchSignal {
    /// Something has happened in a watched folder.
    Changed,
    /// These paths were removed or renamed. A folder's watch is gone with it, even if another now has its name.
    Removed(Vec<PathBuf>),
    Stop,
}

/// How a wait has ended.
#[derive(PartialEq)]
pub enum Wakeup {
    Continue,
    /// A [`Stopper`] has asked the watcher to stop.
    Stop,
}

/// Ends a [`Watcher::run`](crate::Watcher::run) or a [`Mock::run`](crate::Mock::run) from another thread,
/// once any build in progress is done.
#[derive(Clone)]
pub struct Stopper(Sender<WatchSignal>);

impl Stopper {
    /// Asks the watcher to stop, and returns at once.
    pub fn stop(&self) {
        let _ = self.0.send(WatchSignal::Stop);
    }
}

/// Watches the folders that a run has read from, by file events or by polling.
pub struct ChangeDetector {
    sender: Sender<WatchSignal>,
    signals: Receiver<WatchSignal>,
    /// The source of file events. It is `None` when polling: by request, or because the system has no more watches.
    notifier: Option<RecommendedWatcher>,
    watched: BTreeSet<PathBuf>,
    /// Those of the `watched` folders that have been removed since their watch was set.
    removed: BTreeSet<PathBuf>,
}

impl ChangeDetector {
    /// With `poll`, the files are looked at on a timer instead of on file events.
    pub fn new(poll: bool) -> Self {
        let (sender, signals) = channel();
        let notifier = if poll {
            None
        } else {
            start_notifier(sender.clone())
        };
        Self {
            sender,
            signals,
            notifier,
            watched: BTreeSet::new(),
            removed: BTreeSet::new(),
        }
    }

    pub fn stopper(&self) -> Stopper {
        Stopper(self.sender.clone())
    }

    /// Waits until something that was read through `disk` has changed, or until the watcher is to stop.
    pub fn wait_for_change(&mut self, disk: &Disk) -> Wakeup {
        // A save may have come during the build, and be the first of a burst.
        let mut timeout = Duration::ZERO;
        loop {
            if self.wait_for_burst(timeout) == Wakeup::Stop {
                return Wakeup::Stop;
            }

            let survey = disk.check_for_changes();
            let has_new_folders = self.watch_only(survey.folders);
            let is_polling = self.notifier.is_none();

            if survey.changed && is_polling {
                // No events show when the burst ends, so the rest of it gets a moment.
                return self.wait_for_burst(DEBOUNCE);
            }
            if survey.changed {
                return Wakeup::Continue;
            }

            timeout = if is_polling {
                POLL_INTERVAL
            } else if has_new_folders {
                // A file may have come into a new folder before its watch was set.
                Duration::ZERO
            } else {
                Duration::MAX
            };
        }
    }

    /// Waits up to `timeout` for a file event, and then for the end of its burst.
    fn wait_for_burst(&mut self, mut timeout: Duration) -> Wakeup {
        let mut first_event = None;
        loop {
            match self.signals.recv_timeout(timeout) {
                Ok(WatchSignal::Stop) | Err(RecvTimeoutError::Disconnected) => return Wakeup::Stop,
                Err(RecvTimeoutError::Timeout) => return Wakeup::Continue,
                Ok(WatchSignal::Changed) => {}
                Ok(WatchSignal::Removed(paths)) => {
                    for path in paths {
                        self.mark_removed(&path);
                    }
                }
            }

            let burst_start = first_event.get_or_insert_with(Instant::now);
            if burst_start.elapsed() > LONGEST_BURST {
                return Wakeup::Continue;
            }
            timeout = DEBOUNCE;
        }
    }

    /// Notes that the watches on `folder` and below are gone.
    fn mark_removed(&mut self, folder: &Path) {
        // Paths sort by their components, so those below a folder follow it directly.
        let below = self
            .watched
            .range(folder.to_owned()..)
            .take_while(|path| path.starts_with(folder));
        self.removed.extend(below.cloned());
    }

    /// Watches exactly `folders`, and returns whether any of them got a new watch.
    /// Files are not watched, because the watch on a file would end at its first save by rename.
    fn watch_only(&mut self, folders: BTreeSet<PathBuf>) -> bool {
        let Some(notifier) = &mut self.notifier else {
            return false;
        };
        let still_watched: BTreeSet<_> = self.watched.difference(&self.removed).cloned().collect();
        self.removed.clear();

        let mut operations = Vec::new();
        for folder in &self.watched {
            if !still_watched.contains(folder) || !folders.contains(folder) {
                operations.push(PathOp::unwatch(folder));
            }
        }
        for folder in folders.difference(&still_watched) {
            operations.push(PathOp::watch_non_recursive(folder));
        }
        if update_watches(notifier, operations).is_err() {
            self.notifier = None;
        }

        self.watched = folders;
        !self.watched.is_subset(&still_watched)
    }
}

/// Starts sending file events to `sender`. Returns `None` if the system cannot provide them.
fn start_notifier(sender: Sender<WatchSignal>) -> Option<RecommendedWatcher> {
    let on_event = move |event: notify::Result<notify::Event>| {
        let signal = match event {
            Ok(event) if is_removal(event.kind) => WatchSignal::Removed(event.paths),
            _ => WatchSignal::Changed,
        };
        let _ = sender.send(signal);
    };

    // Without the mask, our own reads would be events.
    let settings = notify::Config::default().with_event_kinds(EventKindMask::CORE);
    RecommendedWatcher::new(on_event, settings).ok()
}

fn is_removal(kind: EventKind) -> bool {
    matches!(
        kind,
        EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))
    )
}

/// Applies `operations` in one batch, because macOS restarts its stream of events at each call.
/// This fails if the system has no more watches, or if the notifier as a whole has failed.
fn update_watches(notifier: &mut impl Watcher, mut operations: Vec<PathOp>) -> notify::Result<()> {
    while !operations.is_empty() {
        let Err(error) = notifier.update_paths(operations) else {
            break;
        };

        let is_out_of_watches = matches!(error.source.kind, notify::ErrorKind::MaxFilesWatch);
        if is_out_of_watches || error.origin.is_none() {
            return Err(error.source);
        }

        // One folder is gone already, and the rest of the batch still applies.
        operations = error.remaining;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_folder_does_not_keep_the_rest_of_a_batch_from_being_watched() {
        let root = tempfile::tempdir().unwrap();
        let missing = root.path().join("a");
        let present = root.path().join("b");
        std::fs::create_dir(&present).unwrap();

        let mut detector = ChangeDetector::new(false);
        assert!(detector.watch_only([missing.clone(), present.clone()].into()));
        assert!(!detector.watch_only([missing, present.clone()].into()));

        std::fs::write(present.join("new.json"), "{}").unwrap();
        let signal = detector.signals.recv_timeout(Duration::from_secs(60));
        assert!(matches!(signal, Ok(WatchSignal::Changed)));

        detector.mark_removed(&present);
        assert!(detector.watch_only([present].into()));
    }
}
