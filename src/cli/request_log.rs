//! Prints the mock's line for each request from a thread of its own, so that no reply waits for the terminal.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use super::terminal::count;

/// The most lines that wait to be printed. Further ones are only counted.
const MAX_WAITING_LINES: usize = 10_000;
/// The pause after each write, in which lines gather for the next one.
const WRITE_INTERVAL: Duration = Duration::from_millis(10);
/// How long the end of the command waits for the last lines.
const FLUSH_TIMEOUT: Duration = Duration::from_millis(500);

/// The queue of lines. The printing ends when this is dropped.
pub struct RequestLog {
    lines: SyncSender<String>,
    skipped: Arc<AtomicUsize>,
}

/// The thread that prints a [`RequestLog`].
pub struct LogPrinter {
    finished: Receiver<()>,
}

pub fn start() -> (RequestLog, LogPrinter) {
    let (lines, waiting) = mpsc::sync_channel(MAX_WAITING_LINES);
    let (finish, finished) = mpsc::channel();
    let log = RequestLog {
        lines,
        skipped: Arc::default(),
    };

    // If the thread cannot start, there is no log, which is no reason to stop.
    let skipped = Arc::clone(&log.skipped);
    let _ = thread::Builder::new().spawn(move || {
        print_lines(&waiting, &skipped);
        let _ = finish.send(());
    });
    (log, LogPrinter { finished })
}

impl RequestLog {
    pub fn push(&self, line: &str) {
        if self.lines.try_send(format!("{line}\n")).is_err() {
            self.skipped.fetch_add(1, Ordering::Relaxed);
        }
    }
}

impl LogPrinter {
    /// Waits for the last lines of a log that has been dropped, unless nobody reads them.
    pub fn finish(self) {
        let _ = self.finished.recv_timeout(FLUSH_TIMEOUT);
    }
}

fn print_lines(waiting: &Receiver<String>, skipped: &AtomicUsize) {
    while let Ok(mut text) = waiting.recv() {
        text.extend(waiting.try_iter().take(MAX_WAITING_LINES));

        let skipped_lines = skipped.swap(0, Ordering::Relaxed);
        if skipped_lines > 0 {
            let requests = count(skipped_lines, "request");
            text += &format!("Left {requests} out of this log, which was read too slowly\n");
        }

        // If this fails, there is nowhere left to report that.
        let _ = io::stderr().write_all(text.as_bytes());
        thread::sleep(WRITE_INTERVAL);
    }
}
