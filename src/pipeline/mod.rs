//! One run through the stages: config, load, schema, resolve, render, publish.

mod compare;
mod draft;
mod outcome;
mod packages;
pub mod workers;

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

pub use compare::{diff, diff_since};
use draft::Draft;
pub use outcome::{Output, Report};

use crate::api::{Api, Inputs, OwnedSchemas};
use crate::config::{Allowance, Config, Overrides};
use crate::diagnostic::{Diagnostic, Diagnostics, OrStop, Stopped, stop_on_error};
use crate::export::{self, ExportFormat};
use crate::hooks::Hooks;
use crate::load::{Disk, Library};
use crate::model::Linked;
use crate::pipeline::workers::on_workers;
use crate::public::PublicSchemas;
use crate::publish;
use crate::render;
use crate::resolve;
use crate::schema::{AllSchemas, lint};
use crate::util::site_files::Files;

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

/// What a watcher learns before a build ends.
pub enum Milestone<'m> {
    Configured {
        destination: &'m Path,
        site_url: Option<&'m str>,
    },
    Rendered {
        files: &'m Arc<Files>,
        apis: &'m [Arc<Api>],
    },
}

/// What the command line, or a program, asks of each run.
#[derive(Clone, Default)]
pub struct RunOptions {
    pub overrides: Overrides,
    pub strict: bool,
    pub force: bool,
    pub hooks: Hooks,
    pub on_stage: Option<Arc<dyn Fn(Stage) + Send + Sync>>,
}

/// How closely a run looks. Each level includes the one before.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Scrutiny {
    Lenient,
    /// Authors' examples are validated, and warnings fail the run.
    Strict,
    /// The keywords that were not read are listed.
    Full,
}

/// One build, check or export, and the problems that it has found so far.
pub struct Run<'r> {
    options: &'r RunOptions,
    disk: &'r Disk,
    diagnostics: Vec<Diagnostic>,
    /// What the packages and versions have found, each under its own `allow`.
    finished: Vec<Diagnostics>,
    allow: Vec<Allowance>,
    scrutiny: Scrutiny,
    started: Instant,
}

impl<'r> Run<'r> {
    pub fn new(options: &'r RunOptions, disk: &'r Disk) -> Self {
        Self {
            options,
            disk,
            diagnostics: Vec::new(),
            finished: Vec::new(),
            allow: Vec::new(),
            scrutiny: Scrutiny::Lenient,
            started: Instant::now(),
        }
    }

    pub fn build(
        mut self,
        mut reached: impl FnMut(Milestone) + Send,
    ) -> Result<Report, Diagnostics> {
        self.scrutiny = if self.options.strict {
            Scrutiny::Strict
        } else {
            Scrutiny::Lenient
        };
        self.report(|run, config| {
            let previewed = config
                .packages
                .first()
                .map_or(&config.destination, |package| &package.destination);
            reached(Milestone::Configured {
                destination: previewed,
                site_url: config.site_url.as_deref(),
            });
            if config.packages.is_empty() {
                publish::check_destination(config, run.disk).or_stop(&mut run.diagnostics)?;
            }
            run.with_drafts(config, |run, drafts| {
                for api in drafts.iter().flat_map(|draft| &draft.apis) {
                    publish::check_destination(api.config(), run.disk)
                        .or_stop(&mut run.diagnostics)?;
                }
                drafts.iter().take(1).for_each(|Draft { files, apis, .. }| {
                    reached(Milestone::Rendered { files, apis })
                });
                run.stage(Stage::Publish);
                let write = |draft: &Draft| {
                    publish::write(&draft.report.destination, &draft.files, &draft.clearance)
                };
                drafts
                    .iter()
                    .try_for_each(write)
                    .or_stop(&mut run.diagnostics)
            })
        })
    }

    pub fn check(mut self) -> Result<Report, Diagnostics> {
        self.scrutiny = Scrutiny::Full;
        self.report(|run, config| run.with_drafts(config, |_, _| Ok(())))
    }

    pub fn model(self) -> Result<Output, Diagnostics> {
        self.output(Linked::Repeated, None, |api, _| {
            serde_json::to_string_pretty(&api.site).unwrap_or_default() + "\n"
        })
    }

    pub fn export(self, format: ExportFormat, file: Option<&Path>) -> Result<Output, Diagnostics> {
        let disk = self.disk;
        self.output(Linked::Omitted, file, |api, diagnostics| match format {
            ExportFormat::OpenApi => {
                render::with_outside_links(&api.site, disk, api.config(), |relink| {
                    export::openapi(&api.site, api.schemas(), relink, diagnostics)
                })
            }
            ExportFormat::Markdown => export::markdown(&api.site),
        })
    }

    /// The API alone, with nothing rendered.
    pub fn load(self) -> Result<(Api, Diagnostics), Diagnostics> {
        self.run(|run, config| run.only_api(config, Linked::Omitted))
    }

    fn stage(&self, stage: Stage) {
        self.options
            .on_stage
            .iter()
            .for_each(|report| report(stage));
    }

    /// Loads the configuration, runs `work`, and sorts what was found.
    fn run<T: Send>(
        mut self,
        work: impl FnOnce(&mut Self, &Arc<Config>) -> Result<T, Stopped> + Send,
    ) -> Result<(T, Diagnostics), Diagnostics> {
        self.stage(Stage::Load);
        let mut folder = self.options.overrides.real_folder();
        let outcome = on_workers(|| {
            let config = Config::load(self.disk, &self.options.overrides, &mut self.diagnostics)?;
            self.allow.clone_from(&config.allow);
            folder.clone_from(&config.root);
            work(&mut self, &Arc::new(config))
        })?;
        self.finished.push(sorted(self.diagnostics, &self.allow));
        let mut diagnostics = Diagnostics::joined(self.finished);
        diagnostics.folder = folder;
        match outcome {
            Ok(made) => Ok((made, diagnostics)),
            Err(Stopped) => Err(diagnostics),
        }
    }

    fn report(
        self,
        work: impl FnOnce(&mut Self, &Arc<Config>) -> Result<Report, Stopped> + Send,
    ) -> Result<Report, Diagnostics> {
        let started = self.started;
        self.run(work).map(|(report, diagnostics)| Report {
            diagnostics,
            elapsed: started.elapsed(),
            ..report
        })
    }

    fn output(
        self,
        linked: Linked,
        file: Option<&Path>,
        write: impl FnOnce(&Api, &mut Vec<Diagnostic>) -> String + Send,
    ) -> Result<Output, Diagnostics> {
        let written = self.run(|run, config| {
            let api = run.only_api(config, linked)?;
            run.stage(Stage::Render);
            let text = write(&api, &mut run.diagnostics);
            file.map_or(Ok(()), |file| run.save(&text, file, &api))
                .or_stop(&mut run.diagnostics)?;
            Ok(text)
        });
        written.map(|(text, diagnostics)| Output { text, diagnostics })
    }

    fn save(&self, export: &str, file: &Path, api: &Api) -> Result<(), Diagnostic> {
        let path = Path::new(".")
            .join(&self.options.overrides.folder)
            .join(file);
        publish::check_export_file(&path, &api.site, api.config(), self.disk)?;
        publish::replace_file(&path, export)
            .map_err(|error| Diagnostic::io("write", file.display(), &error))
    }

    /// The one API that a model, an export or a mock is of.
    fn only_api(&mut self, config: &Arc<Config>, linked: Linked) -> Result<Api, Stopped> {
        self.diagnostics.extend(packages::none_chosen(config));
        let schemas = self.schemas(config, || {})?;
        self.resolve(schemas, linked)
    }

    /// `meanwhile` is called once the files are loaded, from when on the work takes one thread.
    fn schemas(
        &mut self,
        config: &Arc<Config>,
        meanwhile: impl FnOnce(),
    ) -> Result<OwnedSchemas, Stopped> {
        OwnedSchemas::try_new(Inputs::new(config), |inputs| {
            let scope = inputs.config.schema_scope();
            let library = Library::load(&inputs.documents, self.disk, scope, &mut self.diagnostics);
            meanwhile();
            self.public_schemas(library?, inputs)
        })
    }

    /// Reads and checks all that the files say. Only the public part goes on.
    fn public_schemas<'a>(
        &mut self,
        library: Library<'a>,
        inputs: &'a Inputs,
    ) -> Result<PublicSchemas<'a>, Stopped> {
        self.stage(Stage::Schema);
        let options = &inputs.config.endpoint_options;
        let all = AllSchemas::read(library, &inputs.config, &mut self.diagnostics);
        stop_on_error(&self.diagnostics)?;
        let (of_names, of_keywords) = rayon::join(
            || lint::required_names(&all.schemas),
            || lint::keywords(&all.schemas, options),
        );
        self.diagnostics
            .extend(of_names.into_iter().chain(of_keywords));
        if self.scrutiny >= Scrutiny::Strict {
            self.diagnostics.extend(lint::examples(&all.schemas));
        }
        let public = PublicSchemas::new(all, &inputs.nodes, &mut self.diagnostics)?;
        if self.scrutiny == Scrutiny::Full {
            self.diagnostics
                .extend(lint::unread_keywords(&public, options));
        }
        Ok(public)
    }

    fn resolve(&mut self, owned: OwnedSchemas, linked: Linked) -> Result<Api, Stopped> {
        self.stage(Stage::Resolve);
        let (schemas, config) = (owned.borrow_dependent(), &owned.borrow_owner().config);
        let site = resolve::site(
            schemas,
            config,
            &self.options.hooks,
            linked,
            &mut self.diagnostics,
        )?;
        Ok(Api { owned, site })
    }

    /// Renders the site, or that of every package, and hands them to `deliver` unless one has failed.
    fn with_drafts(
        &mut self,
        config: &Arc<Config>,
        deliver: impl FnOnce(&mut Self, &[Draft]) -> Result<(), Stopped> + Send,
    ) -> Result<Report, Stopped> {
        let drafts = if config.packages.is_empty() {
            vec![self.draft(config, &self.options.overrides)?]
        } else {
            self.draft_packages(config)?
        };
        deliver(self, &drafts)?;
        let reports = drafts.iter().map(|draft| draft.report.clone()).collect();
        // Freeing takes a while, and need not hold up the caller.
        rayon::spawn(move || drop(drafts));
        packages::total(config, reports)
    }
}

fn sorted(diagnostics: Vec<Diagnostic>, allow: &[Allowance]) -> Diagnostics {
    Diagnostics::new(diagnostics, |found| {
        allow.iter().any(|allowance| allowance.covers(found))
    })
}
