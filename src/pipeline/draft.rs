//! From a configuration to a site in memory, with all its versions.

use std::sync::Arc;

use super::{Report, Run, Scrutiny, Stage, sorted};
use crate::api::Api;
use crate::config::{Config, Overrides};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, OrStop, Severity, Stopped, stop_on_error};
use crate::export;
use crate::publish::{Claim, Clearance};
use crate::render::versions::{self, Neighbours};
use crate::render::{self, Additions, Appearance, Rendered};
use crate::util::site_files::{CONSOLE_DATA, Files};

/// A site that is rendered, and not yet written.
pub struct Draft {
    /// One for each version, the newest first.
    pub apis: Vec<Arc<Api>>,
    pub files: Arc<Files>,
    pub clearance: Clearance,
    pub report: Report,
}

impl Run<'_> {
    /// `overrides` are those that gave `config`.
    pub(super) fn draft(
        &mut self,
        config: &Arc<Config>,
        overrides: &Overrides,
    ) -> Result<Draft, Stopped> {
        let first_of_this_site = self.finished.len();
        let (mut apis, appearances): (Vec<_>, Vec<_>) = self
            .prepare_versions(config, overrides)?
            .into_iter()
            .unzip();
        let neighbours = versions::connect(&mut apis, self.disk);
        let mut site = Rendered {
            files: Files::new(),
            pages: 0,
        };
        for ((api, appearance), neighbours) in apis.iter().zip(appearances).zip(neighbours) {
            let version =
                self.under(api.config(), |run| run.render(api, appearance, neighbours))?;
            add_version(&mut site, version, api.config()).or_stop(&mut self.diagnostics)?;
        }
        for api in &apis {
            render::redirects::add(
                api.config(),
                &api.site.labels,
                &mut site.files,
                &mut self.diagnostics,
            );
        }
        stop_on_error(&self.diagnostics)?;
        let clearance = Claim::new(&apis[0].site, config, self.options.force).clear(
            &site.files,
            config,
            &mut self.diagnostics,
        );
        if self.scrutiny >= Scrutiny::Strict && self.has_warnings_since(first_of_this_site) {
            return Err(Stopped);
        }
        let report = self.report_of(&apis, site.pages);
        Ok(Draft {
            apis: apis.into_iter().map(Arc::new).collect(),
            files: Arc::new(site.files),
            clearance,
            report,
        })
    }

    /// It goes on past a failure, so that every problem is reported at once.
    fn prepare_versions(
        &mut self,
        newest: &Arc<Config>,
        overrides: &Overrides,
    ) -> Result<Vec<(Api, Appearance)>, Stopped> {
        let mut prepared = vec![self.under(newest, |run| run.prepare(newest))];
        for name in newest.versions.names.iter().skip(1) {
            let overrides = Overrides {
                version: Some(name.text.clone()),
                is_one_of_the_versions: true,
                ..overrides.clone()
            };
            let config = self
                .under(newest, |run| {
                    Config::load(run.disk, &overrides, &mut run.diagnostics)
                })
                .map(Arc::new);
            prepared
                .push(config.and_then(|config| self.under(&config, |run| run.prepare(&config))));
        }
        prepared.into_iter().collect()
    }

    /// Runs `work` under the `allow` of `config`.
    fn under<T>(&mut self, config: &Config, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.diagnostics);
        let outcome = work(self);
        self.finished.push(sorted(
            std::mem::replace(&mut self.diagnostics, outer),
            &config.allow,
        ));
        outcome
    }

    fn prepare(&mut self, config: &Arc<Config>) -> Result<(Api, Appearance), Stopped> {
        let (disk, hooks) = (self.disk, &self.options.hooks);
        let (mut appearance, mut of_appearance) = (Err(Stopped), Vec::new());
        // The templates compile while the schemas, which take one thread, are read.
        let load_appearance =
            |_: &_| appearance = Appearance::load(disk, config, hooks, &mut of_appearance);
        let schemas =
            rayon::in_place_scope(|scope| self.schemas(config, || scope.spawn(load_appearance)));
        self.diagnostics.append(&mut of_appearance);
        let (schemas, appearance) = (schemas?, appearance?);
        Ok((self.resolve(schemas, appearance.linked(hooks))?, appearance))
    }

    fn render(
        &mut self,
        api: &Api,
        appearance: Appearance,
        neighbours: Neighbours,
    ) -> Result<Rendered, Stopped> {
        self.stage(Stage::Render);
        let mut downloads = self.downloads(api);
        let has_console = appearance.theme.has_console(api.config()) && export::has_calls(api);
        // The pages need only the name of the console's data, so it is made while they are rendered.
        downloads.extend(has_console.then(|| (CONSOLE_DATA.to_owned(), Vec::new())));
        let additions = Additions {
            appearance,
            downloads,
            neighbours,
        };
        let (rendered, console) = rayon::join(
            || {
                render::site(
                    api,
                    additions,
                    self.disk,
                    &self.options.hooks,
                    &mut self.diagnostics,
                )
            },
            || has_console.then(|| (CONSOLE_DATA.to_owned(), export::console_data(api))),
        );
        let mut rendered = rendered?;
        rendered.files.extend(console);
        Ok(rendered)
    }

    /// The pages beside an export lose nothing, so what it cannot say is only a note, and only in a check.
    fn downloads(&mut self, api: &Api) -> Files {
        let mut losses = Vec::new();
        let files = export::downloads(api, self.disk, &mut losses);
        if self.scrutiny == Scrutiny::Full {
            self.diagnostics
                .extend(losses.into_iter().map(Diagnostic::into_note));
        }
        files
    }

    fn has_warnings_since(&self, first: usize) -> bool {
        let own = sorted(self.diagnostics.clone(), &self.allow);
        self.finished[first..]
            .iter()
            .chain([&own])
            .any(|part| part.count(Severity::Warning) > 0)
    }

    fn report_of(&self, apis: &[Api], pages: usize) -> Report {
        Report {
            sections: apis.iter().map(|api| api.site.sections.len()).sum(),
            endpoints: apis.iter().map(|api| api.site.endpoints().count()).sum(),
            pages,
            destination: apis[0].config().destination.clone(),
            packages: Vec::new(),
            elapsed: self.started.elapsed(),
            diagnostics: Diagnostics::default(),
        }
    }
}

/// An older version goes into its folder, apart from the assets that it shares.
fn add_version(site: &mut Rendered, version: Rendered, config: &Config) -> Result<(), Diagnostic> {
    let versions = &config.versions;
    site.pages += version.pages;
    let Some(name) = versions
        .names
        .get(versions.position)
        .filter(|_| versions.is_older())
    else {
        site.files = version.files;
        return Ok(());
    };
    let folder = versions.folder_of(versions.position);
    if let Some(taken) = site
        .files
        .keys()
        .find(|file| file.starts_with(&folder) || **file == name.text)
    {
        let error = Diagnostic::error(
            Code::Config,
            format!(
                "the site has `{taken}`, where the version `{}` belongs",
                name.text
            ),
        );
        return Err(error
            .at(name.location.clone())
            .help("rename one of the two"));
    }
    let place = |file: String| {
        file.strip_prefix("../")
            .map_or_else(|| format!("{folder}{file}"), str::to_owned)
    };
    site.files.extend(
        version
            .files
            .into_iter()
            .map(|(file, bytes)| (place(file), bytes)),
    );
    Ok(())
}
