//! The service behind `docs watch`: the last good site with its mock, and the error since then, if there is one.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use super::lock;
use crate::api::Api;
use crate::mock::{self, MockState, Responder};
use crate::publish;
use crate::serve::{HttpRequest, Reply, Service};
use crate::util::site_files::SiteFiles;
use crate::util::uri::{encode_uri, percent_decoded, split_origin};

/// The path of the mock, from the root of each version.
pub const MOCK_PATH: &str = "__hyperdocs/mock";
/// How long a request waits for the very first build.
const FIRST_BUILD_TIMEOUT: Duration = Duration::from_secs(3);

/// What the preview serves. Each request works on a clone, so it sees one build or the next and never a mix.
#[derive(Clone, Default)]
pub struct PreviewState {
    pub files: Arc<SiteFiles>,
    /// A number that changes with the files, which makes open pages reload. It starts from the clock, so that it
    /// changes with a restart too.
    pub revision: u128,
    /// The diagnostics of the last build, if that failed.
    pub error: Option<Arc<str>>,
    /// The path of `site_url`, with a closing slash. The links of the 404 page start with it.
    pub site_path: Option<Arc<str>>,
    /// The mock of each version. There is none while the files are those of an earlier run.
    mocks: Arc<[VersionMock]>,
    /// Whether the first build has rendered or failed.
    is_ready: bool,
}

/// The mock of one version of the API.
struct VersionMock {
    /// The version's folder with a closing slash, or an empty text for the newest version.
    folder: String,
    responder: Responder,
}

/// The preview, which the build loop updates and the server's threads read.
pub struct Preview {
    state: Mutex<PreviewState>,
    /// Wakes the requests that wait for `is_ready`.
    ready: Condvar,
    /// The output folder. An earlier run's site may be there, to show until a build succeeds.
    destination: Mutex<Option<PathBuf>>,
    /// What the mock of each version has been sent, by the name of the version.
    mock_states: Mutex<HashMap<Option<String>, MockState>>,
}

impl Preview {
    pub fn new() -> Self {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let state = PreviewState {
            revision: now.as_micros(),
            ..PreviewState::default()
        };
        Self {
            state: Mutex::new(state),
            ready: Condvar::new(),
            destination: Mutex::default(),
            mock_states: Mutex::default(),
        }
    }

    /// Takes over the settings that a build has just read.
    pub fn configure(&self, destination: &Path, site_url: Option<&str>) {
        let site_path = site_url.map(|url| {
            let (_origin, path) = split_origin(url);
            Arc::from(format!("{path}/"))
        });
        lock(&self.state).site_path = site_path;
        *lock(&self.destination) = Some(destination.to_owned());
    }

    /// Serves `files` from now on, with a mock of each of `apis`, which are the versions from the newest on.
    pub fn show(&self, files: &Arc<SiteFiles>, apis: &[Arc<Api>]) {
        // Comparing the previous site and freeing it both take a while. They are done without the lock, so that
        // requests need not wait.
        let previous = lock(&self.state).clone();
        let has_changed = previous.files != *files;

        let mut state = lock(&self.state);
        if has_changed {
            state.revision += 1;
        }
        state.files = Arc::clone(files);
        state.mocks = version_mocks(apis, &mut lock(&self.mock_states));
        state.error = None;
        state.is_ready = true;
        self.ready.notify_all();

        drop(state);
        drop(previous);
    }

    /// Records how a build has ended. If it failed and there is no site yet, the one in the output folder is shown.
    pub fn set_error(&self, error: Option<String>) {
        let needs_a_site = error.is_some() && lock(&self.state).files.is_empty();
        if needs_a_site && let Some(destination) = lock(&self.destination).as_ref() {
            self.show(&Arc::new(publish::last_site(destination)), &[]);
        }

        let mut state = lock(&self.state);
        state.error = error.map(Arc::from);
        state.is_ready = true;
        self.ready.notify_all();
    }

    /// Returns the state, once the first build has ended or the wait for it has timed out.
    pub fn current_state(&self) -> PreviewState {
        let waited =
            self.ready
                .wait_timeout_while(lock(&self.state), FIRST_BUILD_TIMEOUT, |state| {
                    !state.is_ready
                });
        let (state, _timed_out) = waited.unwrap_or_else(PoisonError::into_inner);
        state.clone()
    }
}

impl PreviewState {
    /// Returns the path, on the mock's server, of the mock for the page `name`.
    pub fn mock_path_for(&self, name: &str) -> String {
        let folder = self
            .mocks
            .iter()
            .map(|mock| mock.folder.as_str())
            .filter(|folder| name.starts_with(folder))
            .max_by_key(|folder| folder.len());
        format!("/{}{MOCK_PATH}", encode_uri(folder.unwrap_or_default()))
    }

    /// Returns the mock of the version whose pages are under the URL path `root`.
    fn mock_at(&self, root: &str) -> Option<&Responder> {
        let root = percent_decoded(root);
        let folder = root.trim_start_matches('/');
        let mock = self.mocks.iter().find(|mock| mock.folder == folder)?;
        Some(&mock.responder)
    }
}

fn version_mocks(
    apis: &[Arc<Api>],
    states: &mut HashMap<Option<String>, MockState>,
) -> Arc<[VersionMock]> {
    let mut mocks = Vec::new();
    for (position, api) in apis.iter().enumerate() {
        let state = states.entry(api.site.version.clone()).or_default();
        mocks.push(VersionMock {
            folder: api.config().versions.folder_of(position),
            responder: Responder::new(Arc::clone(api)).with_state(Some(state.clone())),
        });
    }
    mocks.into()
}

/// The preview is the service of its mock's server. A version's mock is at [`MOCK_PATH`] there too.
impl Service for Preview {
    fn answer(&self, mut request: HttpRequest) -> Reply {
        let Some((root, _)) = request.path().split_once(MOCK_PATH) else {
            let reason = format!("The mock is under /{MOCK_PATH}.");
            return self.refuse(&request, 404, &reason);
        };

        let state = self.current_state();
        let Some(mock) = state.mock_at(root) else {
            return self.refuse(&request, 503, "These schemas have not built yet.");
        };

        let api_target_start = root.len() + MOCK_PATH.len();
        request.target.drain(..api_target_start);
        mock.answer(&request).reply
    }

    fn refuse(&self, request: &HttpRequest, status: u16, reason: &str) -> Reply {
        mock::refuse(request, status, reason).reply
    }
}
