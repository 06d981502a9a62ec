//! One run through the stages: config, load, schema, resolve, render, publish.

mod outcome;
mod packages;

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

pub use outcome::{Output, Report};
use typed_arena::Arena;

use crate::config::{Allowance, Config, Overrides};
use crate::diagnostic::{Diagnostic, Diagnostics, OrStop, Severity, Stopped, stop_on_error};
use crate::export::{self, ExportFormat};
use crate::hooks::Hooks;
use crate::load::{Disk, Library, Node};
use crate::model::Linked;
use crate::model::Site;
use crate::public::PublicSchemas;
use crate::publish::{self, Claim, Clearance};
use crate::render::{self, Appearance};
use crate::resolve;
use crate::schema::{AllSchemas, lint};
use crate::site_files::Files;
use crate::workers::on_workers;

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
    Configured { destination: &'m Path, site_url: Option<&'m str> },
    Rendered(&'m Arc<Files>),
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

/// A site that is rendered, and not yet written.
struct Draft {
    files: Arc<Files>,
    clearance: Clearance,
    report: Report,
}

/// One build, check or export, and the problems that it has found so far.
pub struct Run<'r> {
    options: &'r RunOptions,
    disk: &'r Disk,
    diagnostics: Vec<Diagnostic>,
    /// What the packages have found, each under its own `allow`.
    of_packages: Vec<Diagnostics>,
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
            of_packages: Vec::new(),
            allow: Vec::new(),
            scrutiny: Scrutiny::Lenient,
            started: Instant::now(),
        }
    }

    pub fn build(mut self, mut reached: impl FnMut(Milestone) + Send) -> Result<Report, Diagnostics> {
        self.scrutiny = if self.options.strict { Scrutiny::Strict } else { Scrutiny::Lenient };
        self.report(|run, config| {
            let previewed = config.packages.first().map_or(&config.destination, |package| &package.destination);
            reached(Milestone::Configured { destination: previewed, site_url: config.site_url.as_deref() });
            if config.packages.is_empty() {
                publish::check_destination(config, run.disk).or_stop(&mut run.diagnostics)?;
            }
            run.with_drafts(config, |run, drafts| {
                for (config, _) in &drafts {
                    publish::check_destination(config, run.disk).or_stop(&mut run.diagnostics)?;
                }
                drafts.iter().take(1).for_each(|(_, draft)| reached(Milestone::Rendered(&draft.files)));
                run.stage(Stage::Publish);
                let write = |(config, draft): &(&Config, &Draft)| {
                    publish::write(&config.destination, &draft.files, &draft.clearance)
                };
                drafts.iter().try_for_each(write).or_stop(&mut run.diagnostics)
            })
        })
    }

    pub fn check(mut self) -> Result<Report, Diagnostics> {
        self.scrutiny = Scrutiny::Full;
        self.report(|run, config| run.with_drafts(config, |_, _| Ok(())))
    }

    pub fn model(self) -> Result<Output, Diagnostics> {
        self.output(Linked::Repeated, None, |site, _, _, _| {
            serde_json::to_string_pretty(site).unwrap_or_default() + "\n"
        })
    }

    pub fn export(self, format: ExportFormat, file: Option<&Path>) -> Result<Output, Diagnostics> {
        let disk = self.disk;
        self.output(Linked::Omitted, file, |site, schemas, config, diagnostics| match format {
            ExportFormat::OpenApi => render::with_outside_links(site, disk, config, |relink| {
                export::openapi(site, schemas, relink, diagnostics)
            }),
            ExportFormat::Markdown => export::markdown(site),
        })
    }

    fn stage(&self, stage: Stage) {
        self.options.on_stage.iter().for_each(|report| report(stage));
    }

    /// Loads the configuration, runs `work`, and sorts what was found.
    fn run<T: Send>(
        mut self,
        work: impl FnOnce(&mut Self, &Config) -> Result<T, Stopped> + Send,
    ) -> Result<(T, Diagnostics), Diagnostics> {
        self.stage(Stage::Load);
        let outcome = on_workers(|| {
            let config = Config::load(self.disk, &self.options.overrides, &mut self.diagnostics)?;
            self.allow.clone_from(&config.allow);
            work(&mut self, &config)
        })?;
        self.of_packages.push(sorted(self.diagnostics, &self.allow));
        let diagnostics = Diagnostics::joined(self.of_packages);
        match outcome {
            Ok(made) => Ok((made, diagnostics)),
            Err(Stopped) => Err(diagnostics),
        }
    }

    fn report(
        self,
        work: impl FnOnce(&mut Self, &Config) -> Result<Report, Stopped> + Send,
    ) -> Result<Report, Diagnostics> {
        let started = self.started;
        self.run(work).map(|(report, diagnostics)| Report { diagnostics, elapsed: started.elapsed(), ..report })
    }

    fn output(
        self,
        linked: Linked,
        file: Option<&Path>,
        write: impl for<'a> FnOnce(&'a Site, &'a PublicSchemas<'a>, &Config, &mut Vec<Diagnostic>) -> String + Send,
    ) -> Result<Output, Diagnostics> {
        let written = self.run(|run, config| {
            run.diagnostics.extend(packages::none_chosen(config));
            let (arena, nodes) = (Arena::new(), Arena::new());
            let library = Library::load(&arena, run.disk, config.schema_scope(), &mut run.diagnostics)?;
            let schemas = run.schemas(library, &nodes, config)?;
            let site = run.site(&schemas, config, linked)?;
            run.stage(Stage::Render);
            let text = write(&site, &schemas, config, &mut run.diagnostics);
            file.map_or(Ok(()), |file| run.save(&text, file, &site, config)).or_stop(&mut run.diagnostics)?;
            Ok(text)
        });
        written.map(|(text, diagnostics)| Output { text, diagnostics })
    }

    fn save(&self, export: &str, file: &Path, site: &Site, config: &Config) -> Result<(), Diagnostic> {
        let path = Path::new(".").join(&self.options.overrides.folder).join(file);
        publish::check_export_file(&path, site, config, self.disk)?;
        publish::replace_file(&path, export).map_err(|error| Diagnostic::io("write", file.display(), &error))
    }

    /// Reads and checks all that the files say. Only the public part goes on.
    fn schemas<'a>(
        &mut self,
        library: Library<'a>,
        nodes: &'a Arena<Node>,
        config: &'a Config,
    ) -> Result<PublicSchemas<'a>, Stopped> {
        self.stage(Stage::Schema);
        let all = AllSchemas::read(library, config, &mut self.diagnostics);
        stop_on_error(&self.diagnostics)?;
        self.diagnostics.extend(lint::required_names(&all.schemas));
        self.diagnostics.extend(lint::keywords(&all.schemas, &config.endpoint_options));
        if self.scrutiny >= Scrutiny::Strict {
            self.diagnostics.extend(lint::examples(&all.schemas));
        }
        let public = PublicSchemas::new(all, nodes, &mut self.diagnostics)?;
        if self.scrutiny == Scrutiny::Full {
            self.diagnostics.extend(lint::unread_keywords(&public, &config.endpoint_options));
        }
        Ok(public)
    }

    /// The pages beside an export lose nothing, so what it cannot say is only a note, and only in a check.
    fn downloads<'a>(&mut self, site: &'a Site, schemas: &'a PublicSchemas<'a>, config: &Config) -> Files {
        let mut losses = Vec::new();
        let files = export::downloads(site, schemas, self.disk, config, &mut losses);
        if self.scrutiny == Scrutiny::Full {
            self.diagnostics.extend(losses.into_iter().map(Diagnostic::into_note));
        }
        files
    }

    fn site(&mut self, schemas: &PublicSchemas, config: &Config, linked: Linked) -> Result<Site, Stopped> {
        self.stage(Stage::Resolve);
        resolve::site(schemas, config, &self.options.hooks, linked, &mut self.diagnostics)
    }

    /// Renders the site, or that of every package, and hands them to `deliver` unless one has failed.
    fn with_drafts(
        &mut self,
        config: &Config,
        deliver: impl FnOnce(&mut Self, Vec<(&Config, &Draft)>) -> Result<(), Stopped> + Send,
    ) -> Result<Report, Stopped> {
        let (own, of_packages) = match config.packages.is_empty() {
            true => (Some(self.render(config)?), Vec::new()),
            false => (None, self.draft_packages(config)?),
        };
        let of_packages = of_packages.iter().map(|(config, draft)| (config, draft));
        let drafts: Vec<_> = own.iter().map(|draft| (config, draft)).chain(of_packages).collect();
        let reports = drafts.iter().map(|(_, draft)| draft.report.clone()).collect();
        deliver(self, drafts)?;
        packages::total(config, reports)
    }

    fn render(&mut self, config: &Config) -> Result<Draft, Stopped> {
        let (disk, hooks) = (self.disk, &self.options.hooks);
        let mut of_appearance = Vec::new();
        let mut appearance = Err(Stopped);
        let (arena, nodes) = (Arena::new(), Arena::new());
        // The templates compile while the schemas, which take one thread, are read.
        let schemas = rayon::in_place_scope(|scope| {
            let library = Library::load(&arena, disk, config.schema_scope(), &mut self.diagnostics);
            scope.spawn(|_| appearance = Appearance::load(disk, config, hooks, &mut of_appearance));
            self.schemas(library?, &nodes, config)
        });
        self.diagnostics.append(&mut of_appearance);
        let (schemas, appearance) = (schemas?, appearance?);
        let site = self.site(&schemas, config, appearance.linked(hooks))?;
        let downloads = self.downloads(&site, &schemas, config);
        drop(schemas);
        self.stage(Stage::Render);
        let render = || render::site(&site, appearance, downloads, disk, config, hooks, &mut self.diagnostics);
        let rendered = rayon::join(render, move || drop(arena)).0?;
        let clearance =
            Claim::new(&site, config, self.options.force).clear(&rendered.files, config, &mut self.diagnostics);
        if self.scrutiny >= Scrutiny::Strict
            && sorted(self.diagnostics.clone(), &self.allow).count(Severity::Warning) > 0
        {
            return Err(Stopped);
        }
        let report = Report {
            sections: site.sections.len(),
            endpoints: site.endpoints().count(),
            pages: rendered.pages,
            destination: config.destination.clone(),
            packages: Vec::new(),
            elapsed: self.started.elapsed(),
            diagnostics: Diagnostics::default(),
        };
        // Freeing the model takes a while, and need not hold up the writing.
        rayon::spawn(move || drop(site));
        Ok(Draft { files: Arc::new(rendered.files), clearance, report })
    }
}

fn sorted(diagnostics: Vec<Diagnostic>, allow: &[Allowance]) -> Diagnostics {
    Diagnostics::new(diagnostics, |found| allow.iter().any(|allowance| allowance.covers(found)))
}
