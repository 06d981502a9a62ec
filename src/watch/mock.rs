//! The mock as a server of its own.

use std::sync::{Arc, Mutex};

use super::changes::{Changes, Stopper};
use super::preview::locked;
use crate::api::Api;
use crate::diagnostic::Diagnostics;
use crate::load::Disk;
use crate::mock::{self, Answer, Responder};
use crate::pipeline::{Run, RunOptions};
use crate::serve::{Port, Reply, Request, Server, Service};

const FIRST_PORT: u16 = 4010;

/// Where the mock listens, and how it follows edits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MockOptions {
    /// The address to listen on. The default is `127.0.0.1`.
    pub host: String,
    /// `None` takes the first free port from 4010; `Some(0)` lets the system choose.
    pub port: Option<u16>,
    /// Looks at the files on a timer, for file systems that send no events.
    pub poll: bool,
}

impl Default for MockOptions {
    fn default() -> Self {
        Self {
            host: "127.0.0.1".to_owned(),
            port: None,
            poll: false,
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

type Listener = dyn Fn(MockEvent) + Send + Sync;

/// A server that answers as the schemas say, from now until it is dropped.
pub struct Mock {
    run_options: RunOptions,
    service: Arc<MockService>,
    server: Server,
    changes: Changes,
    /// What the last load has read.
    disk: Disk,
    first_diagnostics: Diagnostics,
}

struct MockService {
    responder: Mutex<Arc<Responder>>,
    listener: std::sync::OnceLock<Box<Listener>>,
}

impl Mock {
    pub(crate) fn new(run_options: RunOptions, options: &MockOptions) -> Result<Self, Diagnostics> {
        let disk = Disk::default();
        let (api, first_diagnostics) = Run::new(&run_options, &disk).load()?;
        let service = Arc::new(MockService {
            responder: Mutex::new(responder(api)),
            listener: Default::default(),
        });
        let port = options
            .port
            .map_or(Port::FirstFreeFrom(FIRST_PORT), Port::Exactly);
        let server = Server::start(&options.host, port, service.clone())?;
        Ok(Self {
            run_options,
            service,
            server,
            changes: Changes::new(options.poll),
            disk,
            first_diagnostics,
        })
    }

    /// Its address, such as `http://127.0.0.1:4010/`.
    pub fn url(&self) -> &str {
        self.server.url()
    }

    /// What stands for the API's URL: [`url`](Self::url) with the path of that.
    pub fn api_url(&self) -> String {
        format!(
            "{}{}",
            self.url().trim_end_matches('/'),
            self.service.responder().base_path()
        )
    }

    /// A way to end [`run`](Self::run).
    pub fn stopper(&self) -> Stopper {
        self.changes.stopper()
    }

    /// Follows edits until it is stopped. `on_event` is called from several threads.
    pub fn run(mut self, on_event: impl Fn(MockEvent) + Send + Sync + 'static) {
        let report = self.service.listener.get_or_init(|| Box::new(on_event));
        let loaded = |diagnostics: &Diagnostics| {
            report(MockEvent::Loaded {
                endpoints: self.service.responder().endpoints(),
                diagnostics,
            });
        };
        loaded(&self.first_diagnostics);
        while self.changes.wait_for_change(&self.disk) {
            self.disk = Disk::default();
            match Run::new(&self.run_options, &self.disk).load() {
                Ok((api, diagnostics)) => {
                    *locked(&self.service.responder) = responder(api);
                    loaded(&diagnostics);
                }
                Err(diagnostics) => report(MockEvent::Failed(&diagnostics)),
            }
        }
    }
}

fn responder(api: Api) -> Arc<Responder> {
    Arc::new(Responder::new(Arc::new(api)))
}

impl MockService {
    fn responder(&self) -> Arc<Responder> {
        Arc::clone(&locked(&self.responder))
    }

    fn logged(&self, request: &Request, answer: Answer) -> Reply {
        self.listener
            .get()
            .inspect(|report| report(MockEvent::Request(&answer.log_line(request))));
        answer.reply
    }
}

impl Service for MockService {
    fn answer(&self, request: Request) -> Reply {
        self.logged(&request, self.responder().answer(&request))
    }

    fn refuse(&self, request: &Request, status: u16, why: &str) -> Reply {
        self.logged(request, mock::refuse(request, status, why))
    }
}
