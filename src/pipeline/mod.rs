//! Drives one run through the stages: config, load, schema, public, resolve, render and publish.
//!
//! A [`Run`] is one build, check or export. Each stage adds its problems to the run's diagnostics, and returns
//! `Err(Stopped)` if the run cannot go on. A project may have several packages, each a site of its own, and a site
//! may have several versions, each an API of its own. Nothing is written until all of them have rendered.
//!
//! - `outcome.rs`: what a run returns.
//! - `mod.rs`: the state of a run, and the stages from the configuration to the model.
//! - `commands.rs`: build, check, model and export, each as a sequence of stages.
//! - `site.rs`: rendering one site with all its versions.
//! - `empty_site.rs`: a run that finds nothing to document.
//! - `packages.rs`: rendering every package.
//! - `since/`: loading an API as it was at a commit.
//! - `compare.rs`: loading two APIs for a diff.
//! - `workers.rs`: the thread pool.

mod commands;
mod compare;
mod empty_site;
mod outcome;
mod packages;
mod since;
mod site;
pub mod workers;

use std::sync::Arc;
use std::time::Instant;

pub use commands::BuildEvent;
pub use compare::{diff, diff_since};
pub use outcome::{Output, Report};
use workers::on_workers;

use crate::api::{Api, OwnedSchemas, SchemaStorage};
use crate::config::{AllowRule, Config, Overrides};
use crate::diagnostic::{Diagnostic, Diagnostics, Stopped, stop_on_error};
use crate::hooks::Hooks;
use crate::load::{Disk, Library};
use crate::model::LinkedDefinitions;
use crate::public::PublicSchemas;
use crate::resolve;
use crate::schema::{AllSchemas, lint};

/// A part of a run, for progress reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Finding and parsing files.
    Load,
    /// Normalising schemas and following references.
    Schema,
    /// Making endpoints, fields and examples.
    Resolve,
    /// Rendering pages, or writing an export.
    Render,
    /// Writing the output folder.
    Publish,
}

/// What the command line, or a program, asks of each run.
#[derive(Clone, Default)]
pub struct RunOptions {
    pub overrides: Overrides,
    /// Whether a build validates the authors' examples, and fails on warnings.
    pub strict: bool,
    /// Whether a build may replace files that no build wrote.
    pub force: bool,
    pub hooks: Hooks,
    /// Called as each stage starts.
    pub on_stage: Option<Arc<dyn Fn(Stage) + Send + Sync>>,
}

/// How much a run checks. Each level includes the one before.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Strictness {
    /// Only errors fail the run.
    Lenient,
    /// The authors' examples are validated, and warnings fail the run.
    Strict,
    /// Unread keywords and what the exports cannot express are reported too. This is `docs check`.
    Full,
}

/// One build, check or export, and the problems that it has found so far.
pub struct Run<'r> {
    options: &'r RunOptions,
    disk: &'r Disk,
    /// The problems to which `allow` has not been applied yet.
    diagnostics: Vec<Diagnostic>,
    /// The problems of the packages and versions, each filtered by its own `allow` setting.
    filtered: Vec<Diagnostics>,
    /// The `allow` setting of the run's main configuration.
    allow: Vec<AllowRule>,
    strictness: Strictness,
    started: Instant,
}

impl<'r> Run<'r> {
    pub fn new(options: &'r RunOptions, disk: &'r Disk) -> Self {
        Self {
            options,
            disk,
            diagnostics: Vec::new(),
            filtered: Vec::new(),
            allow: Vec::new(),
            strictness: Strictness::Lenient,
            started: Instant::now(),
        }
    }

    /// Loads the configuration, and runs `work` with it on the worker threads.
    /// All the problems that were found are returned, beside the result or as the error.
    fn execute<T: Send>(
        mut self,
        work: impl FnOnce(&mut Self, &Arc<Config>) -> Result<T, Stopped> + Send,
    ) -> Result<(T, Diagnostics), Diagnostics> {
        self.start_stage(Stage::Load);

        let mut project_folder = self.options.overrides.canonical_folder();
        let result = on_workers(|| {
            let config = Config::load(self.disk, &self.options.overrides, &mut self.diagnostics)?;
            self.allow.clone_from(&config.allow);
            project_folder.clone_from(&config.root);
            work(&mut self, &Arc::new(config))
        })?;

        self.filtered
            .push(apply_allow(self.diagnostics, &self.allow));
        let mut diagnostics = Diagnostics::joined(self.filtered);
        diagnostics.folder = project_folder;

        match result {
            Ok(value) => Ok((value, diagnostics)),
            Err(Stopped) => Err(diagnostics),
        }
    }

    fn start_stage(&self, stage: Stage) {
        if let Some(on_stage) = &self.options.on_stage {
            on_stage(stage);
        }
    }

    /// Loads the schema files, and returns their public part.
    /// `after_loading` is called once the files are loaded. From then on, this work takes only one thread.
    fn load_schemas(
        &mut self,
        config: &Arc<Config>,
        after_loading: impl FnOnce(),
    ) -> Result<OwnedSchemas, Stopped> {
        OwnedSchemas::try_new(SchemaStorage::new(config), |storage| {
            let scope = storage.config.schema_scope();
            let library =
                Library::load(&storage.documents, self.disk, scope, &mut self.diagnostics);
            after_loading();
            self.read_schemas(library?, storage)
        })
    }

    /// Reads and lints all that the files say. Only the public part is returned.
    fn read_schemas<'a>(
        &mut self,
        library: Library<'a>,
        storage: &'a SchemaStorage,
    ) -> Result<PublicSchemas<'a>, Stopped> {
        self.start_stage(Stage::Schema);
        let all = AllSchemas::read(library, &storage.config, &mut self.diagnostics);
        stop_on_error(&self.diagnostics)?;

        let endpoint_options = &storage.config.endpoint_options;
        let (name_lints, keyword_lints) = rayon::join(
            || lint::required_names(&all.schemas),
            || lint::keywords(&all.schemas, endpoint_options),
        );
        self.diagnostics.extend(name_lints);
        self.diagnostics.extend(keyword_lints);
        if self.strictness >= Strictness::Strict {
            self.diagnostics.extend(lint::examples(&all));
        }

        let api_spec = &all.schemas.api_spec;
        let schemes = api_spec.all_security_schemes(&storage.config.security);
        let public = PublicSchemas::new(all, &schemes, &storage.nodes, &mut self.diagnostics)?;
        if self.strictness == Strictness::Full {
            self.diagnostics
                .extend(lint::unread_keywords(&public, endpoint_options));
        }
        Ok(public)
    }

    /// Builds the model from the schemas.
    fn resolve(&mut self, owned: OwnedSchemas, linked: LinkedDefinitions) -> Result<Api, Stopped> {
        self.start_stage(Stage::Resolve);
        let schemas = owned.borrow_dependent();
        let config = &owned.borrow_owner().config;
        let site = resolve::site(
            schemas,
            config,
            &self.options.hooks,
            linked,
            &mut self.diagnostics,
        )?;
        let api = Api {
            owned_schemas: owned,
            site,
        };
        self.diagnostics.extend(empty_site::note(&api));
        Ok(api)
    }
}

/// Sorts `diagnostics`, and silences those that the `allow` setting covers.
fn apply_allow(diagnostics: Vec<Diagnostic>, allow: &[AllowRule]) -> Diagnostics {
    Diagnostics::new(diagnostics, |diagnostic| {
        allow.iter().any(|allowance| allowance.silences(diagnostic))
    })
}
