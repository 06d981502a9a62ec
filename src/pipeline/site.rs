//! Renders one site in memory, with all its versions.
//!
//! Every version is resolved before any is rendered, because their pages link to each other. The newest version
//! is at the root of the site, and each older one in a folder of its name.

use std::sync::Arc;

use super::{Report, Run, Stage, Strictness, apply_allow};
use crate::api::Api;
use crate::config::{Config, Overrides};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, OrStop, Severity, Stopped, stop_on_error};
use crate::export;
use crate::publish::{OverwritePolicy, WritePermission};
use crate::render::versions::{self, VersionLinks};
use crate::render::{self, Appearance, ConsoleFiles, RenderedSite, SiteInputs};
use crate::util::site_files::{CONSOLE_DATA, SiteFiles};

/// A site that is rendered, and not yet written.
pub struct PendingSite {
    /// The API of each version, the newest first.
    pub apis: Vec<Arc<Api>>,
    pub files: Arc<SiteFiles>,
    pub permission: WritePermission,
    pub report: Report,
}

/// One version of a site, ready to be rendered.
struct ResolvedVersion {
    api: Api,
    appearance: Appearance,
}

impl Run<'_> {
    /// Renders the site of `config`, and decides which of its files may be written.
    /// `overrides` are those with which `config` was loaded.
    pub(super) fn render_site(
        &mut self,
        config: &Arc<Config>,
        overrides: &Overrides,
    ) -> Result<PendingSite, Stopped> {
        let first_filtered = self.filtered.len();

        let mut apis = Vec::new();
        let mut appearances = Vec::new();
        for version in self.resolve_versions(config, overrides)? {
            apis.push(version.api);
            appearances.push(version.appearance);
        }
        let site = self.render_versions(&mut apis, appearances)?;

        let newest = &apis[0];
        let policy = OverwritePolicy::new(&newest.site, config, self.options.force);
        let permission = policy.permission(&site.files, config, &mut self.diagnostics);
        if self.strictness >= Strictness::Strict && self.has_warnings(first_filtered) {
            return Err(Stopped);
        }

        let report = Report {
            sections: apis.iter().map(|api| api.site.sections.len()).sum(),
            endpoints: apis.iter().map(|api| api.site.endpoints().count()).sum(),
            pages: site.pages,
            destination: newest.config().destination.clone(),
            packages: Vec::new(),
            elapsed: self.started.elapsed(),
            diagnostics: Diagnostics::default(),
        };
        Ok(PendingSite {
            apis: apis.into_iter().map(Arc::new).collect(),
            files: Arc::new(site.files),
            permission,
            report,
        })
    }

    /// Resolves every version, the newest first. There is always at least one.
    /// A failure does not stop the other versions, so that every problem is reported at once.
    fn resolve_versions(
        &mut self,
        newest: &Arc<Config>,
        overrides: &Overrides,
    ) -> Result<Vec<ResolvedVersion>, Stopped> {
        let mut results = vec![self.with_allow_of(newest, |run| run.resolve_version(newest))];

        for name in newest.versions.names.iter().skip(1) {
            let overrides = Overrides {
                version: Some(name.text.clone()),
                is_part_of_versioned_site: true,
                ..overrides.clone()
            };
            results.push(self.resolve_older_version(newest, &overrides));
        }

        results.into_iter().collect()
    }

    /// Loads the configuration of the version that `overrides` name, and resolves that version.
    fn resolve_older_version(
        &mut self,
        newest: &Config,
        overrides: &Overrides,
    ) -> Result<ResolvedVersion, Stopped> {
        let config = self.with_allow_of(newest, |run| {
            Config::load(run.disk, overrides, &mut run.diagnostics)
        })?;
        let config = Arc::new(config);
        self.with_allow_of(&config, |run| run.resolve_version(&config))
    }

    /// Loads the schemas, the templates and the theme of one version, and builds its model.
    fn resolve_version(&mut self, config: &Arc<Config>) -> Result<ResolvedVersion, Stopped> {
        let disk = self.disk;
        let hooks = &self.options.hooks;

        // The templates compile on another thread while the schemas, which take only one, are read.
        let mut appearance = Err(Stopped);
        let mut appearance_diagnostics = Vec::new();
        let load_appearance = |_: &rayon::Scope| {
            appearance = Appearance::load(disk, config, hooks, &mut appearance_diagnostics);
        };
        let schemas = rayon::in_place_scope(|scope| {
            let after_loading = || scope.spawn(load_appearance);
            self.load_schemas(config, after_loading)
        });
        self.diagnostics.append(&mut appearance_diagnostics);

        let schemas = schemas?;
        let appearance = appearance?;
        let api = self.resolve(schemas, appearance.linked_definitions(hooks))?;
        Ok(ResolvedVersion { api, appearance })
    }

    /// Links the versions to each other, and renders them all into one set of files.
    fn render_versions(
        &mut self,
        apis: &mut [Api],
        appearances: Vec<Appearance>,
    ) -> Result<RenderedSite, Stopped> {
        let neighbours = versions::connect(apis, self.disk);

        let mut site = RenderedSite {
            files: SiteFiles::new(),
            pages: 0,
            console_files: ConsoleFiles::default(),
        };
        for ((api, appearance), neighbours) in apis.iter().zip(appearances).zip(neighbours) {
            let version = self.with_allow_of(api.config(), |run| {
                run.render_version(api, appearance, neighbours)
            })?;
            add_version(&mut site, version, api.config()).or_stop(&mut self.diagnostics)?;
        }

        render::redirects::add(apis, &mut site.files, &mut self.diagnostics);
        stop_on_error(&self.diagnostics)?;
        Ok(site)
    }

    /// Renders the pages of one version, with its downloads and the console's data.
    fn render_version(
        &mut self,
        api: &Api,
        appearance: Appearance,
        neighbours: VersionLinks,
    ) -> Result<RenderedSite, Stopped> {
        self.start_stage(Stage::Render);
        let downloads = self.downloads(api);
        let has_console =
            appearance.theme.has_console(api.config()) && export::has_callable_endpoints(api);
        let mut additions = SiteInputs {
            appearance,
            downloads,
            version_links: neighbours,
        };

        if !has_console {
            return self.render_pages(api, additions);
        }

        // The pages need only the name of the console's data. So they get an empty file, and the data is made
        // while they are rendered.
        additions
            .downloads
            .insert(CONSOLE_DATA.to_owned(), Vec::new());
        let (rendered, console_data) = rayon::join(
            || self.render_pages(api, additions),
            || export::ConsoleData::new(api),
        );

        let mut rendered = rendered?;
        console_data.write(&rendered.console_files, &mut rendered.files);
        Ok(rendered)
    }

    fn render_pages(&mut self, api: &Api, additions: SiteInputs) -> Result<RenderedSite, Stopped> {
        render::site(
            api,
            additions,
            self.disk,
            &self.options.hooks,
            &mut self.diagnostics,
        )
    }

    /// Returns the exports that a site offers as downloads. The pages beside them lose nothing, so what an export
    /// cannot express is only a note, and only in a check.
    fn downloads(&mut self, api: &Api) -> SiteFiles {
        let mut losses = Vec::new();
        let files = export::downloads(api, self.disk, &mut losses);
        if self.strictness == Strictness::Full {
            self.diagnostics
                .extend(losses.into_iter().map(Diagnostic::into_note));
        }
        files
    }

    /// Runs `work`, and filters the problems that it finds by the `allow` setting of `config`.
    fn with_allow_of<T>(&mut self, config: &Config, work: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = std::mem::take(&mut self.diagnostics);
        let result = work(self);
        let found = std::mem::replace(&mut self.diagnostics, earlier);

        self.filtered.push(apply_allow(found, &config.allow));
        result
    }

    /// Returns whether this site has a warning that is not allowed. Its part of `self.filtered` starts at
    /// `first_filtered`.
    fn has_warnings(&self, first_filtered: usize) -> bool {
        let has_warning = |diagnostics: &Diagnostics| diagnostics.count(Severity::Warning) > 0;
        let of_the_run = apply_allow(self.diagnostics.clone(), &self.allow);
        has_warning(&of_the_run) || self.filtered[first_filtered..].iter().any(has_warning)
    }
}

/// Adds the files of one `version` to `site`. The newest version must come first.
fn add_version(
    site: &mut RenderedSite,
    version: RenderedSite,
    config: &Config,
) -> Result<(), Diagnostic> {
    site.pages += version.pages;

    let versions = &config.versions;
    let name = match versions.names.get(versions.position) {
        Some(name) if versions.is_older() => name,
        _ => {
            site.files = version.files;
            return Ok(());
        }
    };

    let folder = versions.folder_of(versions.position);
    let conflict = site
        .files
        .keys()
        .find(|file| file.starts_with(&folder) || **file == name.text);
    if let Some(conflict) = conflict {
        let message = format!(
            "the site has `{conflict}`, where the version `{}` belongs",
            name.text
        );
        return Err(Diagnostic::error(Code::Config, message)
            .at(name.location.clone())
            .help("rename one of the two"));
    }

    for (file, bytes) in version.files {
        // An older version goes into its folder, apart from the assets that it shares with the newest.
        let path = match file.strip_prefix("../") {
            Some(shared) => shared.to_owned(),
            None => format!("{folder}{file}"),
        };
        site.files.insert(path, bytes);
    }
    Ok(())
}
