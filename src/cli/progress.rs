//! A line that says what a slow build is doing. It appears only on a terminal, and only after a second.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use hyperdocs::{Generator, Stage};

use super::terminal::Terminal;

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[K";

#[derive(Default)]
struct State {
    /// When the run began, and its stage.
    run: Option<(Instant, Stage)>,
    is_shown: bool,
}

#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<State>>);

impl Progress {
    /// `generator`, reporting to the returned progress line.
    pub fn follow(generator: Generator, terminal: &Terminal) -> (Generator, Self) {
        let progress = Self::default();
        if terminal.quiet || !terminal.is_live {
            return (generator, progress);
        }
        let (ticker, listener) = (progress.clone(), progress.clone());
        // Without the thread there is no progress line, which is no reason to stop.
        let _ = std::thread::Builder::new().spawn(move || {
            loop {
                std::thread::sleep(TICK);
                ticker.draw();
            }
        });
        let on_stage = move |stage| {
            let mut state = listener.state();
            state.run = Some((
                state.run.map_or_else(Instant::now, |(began, _)| began),
                stage,
            ));
        };
        (generator.on_stage(on_stage), progress)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&self) {
        let mut state = self.state();
        let Some((began, stage)) = state.run.filter(|(began, _)| began.elapsed() > PATIENCE) else {
            return;
        };
        let doing = match stage {
            Stage::Load | Stage::Schema => "Reading schemas",
            Stage::Resolve => "Making endpoints and examples",
            Stage::Render => "Rendering pages",
            _ => "Writing files",
        };
        state.is_shown = write!(
            std::io::stderr(),
            "{CLEAR_LINE}{doing}… {:.1} s",
            began.elapsed().as_secs_f32()
        )
        .is_ok();
    }

    /// Call when a run ends, before anything else is printed.
    pub fn clear(&self) {
        let mut state = self.state();
        if std::mem::take(&mut *state).is_shown {
            let _ = write!(std::io::stderr(), "{CLEAR_LINE}");
        }
    }
}
