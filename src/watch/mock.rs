//! Runs the mock as a server of its own, and reloads its schemas after each edit.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use super::changes::{ChangeDetector, Stopper, Wakeup};
use super::lock;
use crate::api::Api;
use crate::diagnostic::Diagnostics;
use crate::load::Disk;
use crate::mock::{self, MockAnswer, MockState, Responder};
use crate::pipeline::{Run, RunOptions};
use crate::serve::{HttpRequest, Listener, MockServer, Port, Reply, Service};

const DEFAULT_PORT: u16 = 4010;

/// Where the mock listens, and how it follows edits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MockOptions {
    /// The address to listen on. The default is `127.0.0.1`.
    pub host: String,
    /// `None` takes the first free port from 4010; `Some(0)` lets the system choose.
    pub port: Option<u16>,
    /// How long each reply is held back. The default is zero.
    pub delay: Duration,
    /// Looks at the files on a timer, for file systems that send no events.
    pub poll: bool,
    /// Keeps the objects that requests create, change and delete, in memory.
    pub state: bool,
}

impl Default for MockOptions {
    fn default() -> Self {
        Self {
            host: "127.0.0.1".to_owned(),
            port: None,
            delay: Duration::ZERO,
            poll: false,
            state: false,
        }
    }
}

/// What a running [`Mock`] reports.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum MockEvent<'e> {
    /// Schemas have gone into service.
    #[non_exhaustive]
    Loaded {
        /// How many endpoints answer.
        endpoints: usize,
        /// The warnings and notes.
        diagnostics: &'e Diagnostics,
    },
    /// An edit does not load, and the last good schemas stay in service.
    Failed(&'e Diagnostics),
    /// A request was answered. The line has its method, its path without the query, the status and the reason.
    Request(&'e str),
}

/// The callback that [`Mock::run`] is given.
type MockListener = dyn Fn(MockEvent) + Send + Sync;

/// A server that answers as the schemas say, from now until it is dropped.
pub struct Mock {
    run_options: RunOptions,
    service: Arc<MockService>,
    server: MockServer,
    changes: ChangeDetector,
    /// The record of what the last load has read.
    disk: Disk,
    /// The warnings and notes of the first load, which wait here until [`Mock::run`] can report them.
    first_diagnostics: Diagnostics,
    /// What the mock has been sent, which each load of the schemas takes over.
    state: Option<MockState>,
}

/// The part of a [`Mock`] that the server's threads share.
struct MockService {
    /// Answers from the last schemas that loaded.
    responder: Mutex<Arc<Responder>>,
    /// Set by [`Mock::run`]. Earlier requests are answered, but not reported.
    listener: OnceLock<Box<MockListener>>,
}

impl Mock {
    pub(crate) fn new(run_options: RunOptions, options: &MockOptions) -> Result<Self, Diagnostics> {
        let disk = Disk::default();
        let (api, first_diagnostics) = Run::new(&run_options, &disk).load()?;

        let mut state = None;
        if options.state {
            state = Some(MockState::default());
        }
        let service = Arc::new(MockService {
            responder: Mutex::new(new_responder(api, state.clone())),
            listener: OnceLock::new(),
        });
        let port = Port::chosen_or_from(options.port, DEFAULT_PORT);
        let listener = Listener::bind(&options.host, port)?;
        let server = MockServer::start(listener, service.clone(), options.delay)?;

        Ok(Self {
            run_options,
            service,
            server,
            changes: ChangeDetector::new(options.poll),
            disk,
            first_diagnostics,
            state,
        })
    }

    /// The address of the mock, such as `http://127.0.0.1:4010/`.
    pub fn url(&self) -> &str {
        self.server.url()
    }

    /// The URL to use in place of the API's: [`url`](Self::url), followed by the path of the API's URL.
    pub fn api_url(&self) -> String {
        let origin = self.url().trim_end_matches('/');
        format!("{origin}{}", self.service.responder().base_path())
    }

    /// Returns a handle that ends [`run`](Self::run).
    pub fn stopper(&self) -> Stopper {
        self.changes.stopper()
    }

    /// Follows edits until the mock is stopped. `on_event` is called from several threads.
    pub fn run(mut self, on_event: impl Fn(MockEvent) + Send + Sync + 'static) {
        self.service.listener.get_or_init(|| Box::new(on_event));
        self.service.report_loaded(&self.first_diagnostics);

        while self.changes.wait_for_change(&self.disk) == Wakeup::Continue {
            self.reload();
        }
    }

    /// Loads the schemas again. If that fails, the last good ones stay in service.
    fn reload(&mut self) {
        self.disk = Disk::default();
        match Run::new(&self.run_options, &self.disk).load() {
            Ok((api, diagnostics)) => {
                *lock(&self.service.responder) = new_responder(api, self.state.clone());
                self.service.report_loaded(&diagnostics);
            }
            Err(diagnostics) => self.service.report(MockEvent::Failed(&diagnostics)),
        }
    }
}

fn new_responder(api: Api, state: Option<MockState>) -> Arc<Responder> {
    Arc::new(Responder::new(Arc::new(api)).with_state(state))
}

impl MockService {
    fn responder(&self) -> Arc<Responder> {
        Arc::clone(&lock(&self.responder))
    }

    fn report(&self, event: MockEvent) {
        if let Some(listener) = self.listener.get() {
            listener(event);
        }
    }

    fn report_loaded(&self, diagnostics: &Diagnostics) {
        let endpoints = self.responder().endpoint_count();
        self.report(MockEvent::Loaded {
            endpoints,
            diagnostics,
        });
    }

    fn report_request(&self, request: &HttpRequest, answer: &MockAnswer) {
        if let Some(listener) = self.listener.get() {
            listener(MockEvent::Request(&answer.log_line(request)));
        }
    }
}

impl Service for MockService {
    fn answer(&self, request: HttpRequest) -> Reply {
        let answer = self.responder().answer(&request);
        self.report_request(&request, &answer);
        answer.reply
    }

    fn refuse(&self, request: &HttpRequest, status: u16, reason: &str) -> Reply {
        let answer = mock::refuse(request, status, reason);
        self.report_request(request, &answer);
        answer.reply
    }
}
