//! What the server gives out: the last good site, and the error since then, if any.

use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use crate::site_files::Files;

/// How long a request waits for the very first build.
const FIRST_BUILD: Duration = Duration::from_secs(3);

#[derive(Clone, Default)]
pub struct State {
    /// Replaced as a whole, so a request sees one build or the next and never a mix.
    pub files: Arc<Files>,
    /// Changes with the files. It starts from the clock, so that it changes with a restart too.
    pub version: u128,
    pub error: Option<Arc<str>>,
    /// What the links of the 404 page start with: the path of `site_url`, with a closing slash.
    pub site_path: Option<Arc<str>>,
    is_ready: bool,
}

pub struct Preview {
    state: Mutex<State>,
    ready: Condvar,
    /// The output folder, until a build succeeds.
    fallback: Mutex<Option<std::path::PathBuf>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Preview {
    pub fn new() -> Self {
        let version = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        Self {
            state: Mutex::new(State { version, ..State::default() }),
            ready: Condvar::new(),
            fallback: Mutex::default(),
        }
    }

    pub fn state(&self) -> State {
        let waited = self.ready.wait_timeout_while(locked(&self.state), FIRST_BUILD, |state| !state.is_ready);
        waited.unwrap_or_else(PoisonError::into_inner).0.clone()
    }

    /// `destination` is where an earlier run's site may be, to show if this one has never built.
    pub fn configure(&self, destination: &Path, site_url: Option<&str>) {
        locked(&self.state).site_path = site_url.map(|url| format!("{}/", crate::uri::split_origin(url).1).into());
        *locked(&self.fallback) = Some(destination.to_owned());
    }

    pub fn show(&self, files: &Arc<Files>) {
        let is_new = Arc::clone(&locked(&self.state).files) != *files;
        let mut state = locked(&self.state);
        *state = State {
            files: Arc::clone(files),
            version: state.version + u128::from(is_new),
            error: None,
            site_path: state.site_path.clone(),
            is_ready: true,
        };
        self.ready.notify_all();
    }

    pub fn set_error(&self, error: Option<String>) {
        let needs_a_site = error.is_some() && locked(&self.state).files.is_empty();
        if let Some(folder) = locked(&self.fallback).as_ref().filter(|_| needs_a_site) {
            self.show(&Arc::new(crate::publish::last_site(folder)));
        }
        let mut state = locked(&self.state);
        (state.error, state.is_ready) = (error.map(Arc::from), true);
        self.ready.notify_all();
    }
}
