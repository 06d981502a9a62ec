//! What `docs watch` gives out: the last good site with its mock, and the error since then, if any.

use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use super::pages;
use crate::api::Api;
use crate::mock::{self, Responder};
use crate::serve::{Reply, Request, Service};
use crate::util::site_files::Files;
use crate::util::uri::decoded;

/// Where the mock is, from the root of each version.
pub const MOCK_PATH: &str = "__hyperdocs/mock";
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
    /// That of each version, by its folder. There is none while the files are those of an earlier run.
    mocks: Arc<[(String, Responder)]>,
    is_ready: bool,
}

pub struct Preview {
    state: Mutex<State>,
    ready: Condvar,
    /// The output folder, until a build succeeds.
    fallback: Mutex<Option<std::path::PathBuf>>,
}

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Preview {
    pub fn new() -> Self {
        let version = SystemTime::UNIX_EPOCH
            .elapsed()
            .unwrap_or_default()
            .as_micros();
        Self {
            state: Mutex::new(State {
                version,
                ..State::default()
            }),
            ready: Condvar::new(),
            fallback: Mutex::default(),
        }
    }

    fn state(&self) -> State {
        let waited = self
            .ready
            .wait_timeout_while(locked(&self.state), FIRST_BUILD, |state| !state.is_ready);
        waited.unwrap_or_else(PoisonError::into_inner).0.clone()
    }

    /// `destination` is where an earlier run's site may be, to show if this one has never built.
    pub fn configure(&self, destination: &Path, site_url: Option<&str>) {
        locked(&self.state).site_path =
            site_url.map(|url| format!("{}/", crate::util::uri::split_origin(url).1).into());
        *locked(&self.fallback) = Some(destination.to_owned());
    }

    pub fn show(&self, files: &Arc<Files>, apis: &[Arc<Api>]) {
        let mock = |(position, api): (usize, &Arc<Api>)| {
            (
                api.config().versions.folder_of(position),
                Responder::new(Arc::clone(api)),
            )
        };
        let is_new = Arc::clone(&locked(&self.state).files) != *files;
        let mut state = locked(&self.state);
        *state = State {
            files: Arc::clone(files),
            version: state.version + u128::from(is_new),
            error: None,
            site_path: state.site_path.clone(),
            mocks: apis.iter().enumerate().map(mock).collect(),
            is_ready: true,
        };
        self.ready.notify_all();
    }

    pub fn set_error(&self, error: Option<String>) {
        let needs_a_site = error.is_some() && locked(&self.state).files.is_empty();
        if let Some(folder) = locked(&self.fallback).as_ref().filter(|_| needs_a_site) {
            self.show(&Arc::new(crate::publish::last_site(folder)), &[]);
        }
        let mut state = locked(&self.state);
        (state.error, state.is_ready) = (error.map(Arc::from), true);
        self.ready.notify_all();
    }
}

impl Service for Preview {
    fn answer(&self, request: Request) -> Reply {
        let state = self.state();
        let Some((root, target)) = request
            .target
            .split_once(MOCK_PATH)
            .filter(|_| is_for_the_mock(&request))
        else {
            return match &*request.method {
                "GET" | "HEAD" => pages::find(request.path(), &state),
                _ => self
                    .refuse(&request, 405, "Only GET and HEAD are served.")
                    .with("Allow", "GET, HEAD"),
            };
        };
        match state
            .mocks
            .iter()
            .find(|(folder, _)| decoded(root).trim_start_matches('/') == folder)
        {
            Some((_, mock)) => {
                mock.answer(&Request {
                    target: target.to_owned(),
                    ..request
                })
                .reply
            }
            None => self.refuse(&request, 503, "These schemas have not built yet."),
        }
    }

    fn refuse(&self, request: &Request, status: u16, why: &str) -> Reply {
        match is_for_the_mock(request) {
            true => mock::refuse(request, status, why).reply,
            false => Reply::new(status, pages::TEXT, format!("{why}\n")),
        }
    }
}

fn is_for_the_mock(request: &Request) -> bool {
    request.path().contains(MOCK_PATH)
}
