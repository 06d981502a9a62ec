//! A line that says what a slow build is doing. It appears only on a terminal, and only after a second.
//!
//! The generator reports each stage as it starts, and a background thread redraws the line.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use hyperdocs::{Generator, Stage};

use super::terminal::Terminal;

const SHOW_AFTER: Duration = Duration::from_secs(1);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
/// Moves the cursor to the start of the line, and erases the line.
const CLEAR_LINE: &str = "\r\x1b[K";

/// A handle to the progress line. Clones share the line.
#[derive(Clone)]
pub struct ProgressLine {
    is_enabled: bool,
    state: Arc<Mutex<ProgressState>>,
}

#[derive(Default)]
struct ProgressState {
    /// `None` between builds.
    build: Option<RunningBuild>,
    /// Whether the line is on the screen.
    is_shown: bool,
}

#[derive(Clone, Copy)]
struct RunningBuild {
    started: Instant,
    stage: Stage,
}

impl ProgressLine {
    /// Starts the thread that draws the line, if `terminal` can show one.
    pub fn start(terminal: &Terminal) -> Self {
        let line = Self {
            is_enabled: terminal.is_interactive && !terminal.quiet,
            state: Arc::default(),
        };

        if line.is_enabled {
            let line = line.clone();
            // If the thread cannot start, there is no progress line, which is no reason to stop.
            let _ = thread::Builder::new().spawn(move || {
                loop {
                    thread::sleep(REDRAW_INTERVAL);
                    line.draw();
                }
            });
        }
        line
    }

    /// Makes `generator` report its stages to this line.
    pub fn attach(&self, generator: Generator) -> Generator {
        if !self.is_enabled {
            return generator;
        }
        let line = self.clone();
        generator.on_stage(move |stage| line.set_stage(stage))
    }

    /// Erases the line. Call this when a build ends, before anything else is printed.
    pub fn clear(&self) {
        let mut state = self.state();
        if state.is_shown {
            let _ = write!(std::io::stderr(), "{CLEAR_LINE}");
        }
        *state = ProgressState::default();
    }

    fn set_stage(&self, stage: Stage) {
        let mut state = self.state();
        let started = match state.build {
            Some(build) => build.started,
            None => Instant::now(),
        };
        state.build = Some(RunningBuild { started, stage });
    }

    fn draw(&self) {
        let mut state = self.state();
        let Some(build) = state.build else {
            return;
        };
        let elapsed = build.started.elapsed();
        if elapsed <= SHOW_AFTER {
            return;
        }

        let activity = match build.stage {
            Stage::Load | Stage::Schema => "Reading schemas",
            Stage::Resolve => "Making endpoints and examples",
            Stage::Render => "Rendering pages",
            _ => "Writing files",
        };
        let seconds = elapsed.as_secs_f32();
        let written = write!(std::io::stderr(), "{CLEAR_LINE}{activity}… {seconds:.1} s");
        state.is_shown = written.is_ok();
    }

    fn state(&self) -> MutexGuard<'_, ProgressState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
