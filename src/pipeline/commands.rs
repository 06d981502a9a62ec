//! The things that a run can do, each as a sequence of stages: build, check, model, export and load.

use std::path::Path;
use std::sync::Arc;

use super::site::PendingSite;
use super::{Output, Report, Run, Stage, Strictness, empty_site, packages};
use crate::api::Api;
use crate::config::Config;
use crate::diagnostic::{Diagnostic, Diagnostics, OrStop, Stopped};
use crate::export::{self, ExportFormat};
use crate::model::LinkedDefinitions;
use crate::publish;
use crate::render;
use crate::util::site_files::SiteFiles;

/// What a build tells the preview before it ends. With several packages, the events are about the first.
pub enum BuildEvent<'e> {
    /// The configuration has loaded.
    Configured {
        destination: &'e Path,
        site_url: Option<&'e str>,
    },
    /// The site has rendered, and is about to be written. `apis` has one for each version, the newest first.
    Rendered {
        files: &'e Arc<SiteFiles>,
        apis: &'e [Arc<Api>],
    },
}

impl Run<'_> {
    /// Renders the site, or that of every package, and writes them if all have rendered.
    pub fn build(
        mut self,
        mut on_event: impl FnMut(BuildEvent) + Send,
    ) -> Result<Report, Diagnostics> {
        if self.options.strict {
            self.strictness = Strictness::Strict;
        }
        self.execute_for_report(|run, config| run.render_and_publish(config, &mut on_event))
    }

    /// Renders the site, or that of every package, with all checks, and writes nothing.
    pub fn check(mut self) -> Result<Report, Diagnostics> {
        self.strictness = Strictness::Full;
        self.execute_for_report(|run, config| {
            let sites = run.render_sites(config)?;
            into_report(sites, config)
        })
    }

    /// Returns the model as JSON.
    pub fn model(self) -> Result<Output, Diagnostics> {
        let (text, diagnostics) = self.execute(|run, config| {
            let api = run.load_single_api(config, LinkedDefinitions::Repeated)?;
            run.start_stage(Stage::Render);
            Ok(serde_json::to_string_pretty(&api.site).unwrap_or_default() + "\n")
        })?;
        Ok(Output { text, diagnostics })
    }

    /// Returns the API in `format`, and also writes it to `file` if one is given.
    pub fn export(self, format: ExportFormat, file: Option<&Path>) -> Result<Output, Diagnostics> {
        let (text, diagnostics) = self.execute(|run, config| {
            let api = run.load_single_api(config, LinkedDefinitions::Omitted)?;
            let text = run.export_text(&api, format);
            if let Some(file) = file {
                run.save_export(&text, file, &api)
                    .or_stop(&mut run.diagnostics)?;
            }
            Ok(text)
        })?;
        Ok(Output { text, diagnostics })
    }

    /// Returns the API alone, with nothing rendered.
    pub fn load(self) -> Result<(Api, Diagnostics), Diagnostics> {
        self.execute(|run, config| run.load_single_api(config, LinkedDefinitions::Omitted))
    }

    /// Executes `work`, and completes its report with the diagnostics and the time of the whole run.
    fn execute_for_report(
        self,
        work: impl FnOnce(&mut Self, &Arc<Config>) -> Result<Report, Stopped> + Send,
    ) -> Result<Report, Diagnostics> {
        let started = self.started;
        let (mut report, diagnostics) = self.execute(work)?;
        report.diagnostics = diagnostics;
        report.elapsed = started.elapsed();
        Ok(report)
    }

    fn render_and_publish(
        &mut self,
        config: &Arc<Config>,
        mut on_event: impl FnMut(BuildEvent),
    ) -> Result<Report, Stopped> {
        let destination = match config.packages.first() {
            Some(package) => &package.destination,
            None => &config.destination,
        };
        on_event(BuildEvent::Configured {
            destination,
            site_url: config.site_url.as_deref(),
        });

        // The output folder is checked early, and again once all the inputs have been read.
        if config.packages.is_empty() {
            publish::check_destination(config, self.disk).or_stop(&mut self.diagnostics)?;
        }
        let sites = self.render_sites(config)?;
        for api in sites.iter().flat_map(|site| &site.apis) {
            publish::check_destination(api.config(), self.disk).or_stop(&mut self.diagnostics)?;
        }
        if !self.options.force {
            for site in &sites {
                empty_site::check_replacement(site).or_stop(&mut self.diagnostics)?;
            }
        }

        if let Some(site) = sites.first() {
            on_event(BuildEvent::Rendered {
                files: &site.files,
                apis: &site.apis,
            });
        }

        self.start_stage(Stage::Publish);
        for site in &sites {
            publish::write(&site.report.destination, &site.files, &site.permission)
                .or_stop(&mut self.diagnostics)?;
        }
        into_report(sites, config)
    }

    /// Renders the site, or that of every package.
    fn render_sites(&mut self, config: &Arc<Config>) -> Result<Vec<PendingSite>, Stopped> {
        if !config.packages.is_empty() {
            return self.render_packages(config);
        }
        let site = self.render_site(config, &self.options.overrides)?;
        Ok(vec![site])
    }

    /// Loads the one API that a model, an export or a mock is made of.
    fn load_single_api(
        &mut self,
        config: &Arc<Config>,
        linked: LinkedDefinitions,
    ) -> Result<Api, Stopped> {
        if let Some(note) = packages::no_package_chosen_note(config) {
            self.diagnostics.push(note);
        }
        let schemas = self.load_schemas(config, || {})?;
        self.resolve(schemas, linked)
    }

    fn export_text(&mut self, api: &Api, format: ExportFormat) -> String {
        self.start_stage(Stage::Render);
        match format {
            ExportFormat::OpenApi => {
                render::with_absolute_links(&api.site, self.disk, api.config(), |relink| {
                    export::openapi(&api.site, api.schemas(), relink, &mut self.diagnostics)
                })
            }
            ExportFormat::Markdown => export::markdown(&api.site),
        }
    }

    /// Writes an export to `file`, unless that is an input of the project.
    fn save_export(&self, text: &str, file: &Path, api: &Api) -> Result<(), Diagnostic> {
        let path = Path::new(".")
            .join(&self.options.overrides.folder)
            .join(file);
        publish::check_export_file(&path, &api.site, api.config(), self.disk)?;
        publish::replace_file(&path, text)
            .map_err(|error| Diagnostic::io("write", file.display(), &error))
    }
}

/// Returns the report of a run that has rendered `sites`, and frees them.
fn into_report(sites: Vec<PendingSite>, config: &Config) -> Result<Report, Stopped> {
    let mut reports: Vec<_> = sites.iter().map(|site| site.report.clone()).collect();
    // Freeing the sites takes a while, and need not hold up the caller.
    rayon::spawn(move || drop(sites));

    if config.packages.is_empty() {
        reports.pop().ok_or(Stopped)
    } else {
        packages::combine_reports(reports)
    }
}
