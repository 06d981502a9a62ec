//! The steps that make a [`Config`].
//!
//! The settings of the chosen package, and then those of the chosen version, are laid over the
//! file's tree before any key is read. The reader therefore sees one plain configuration. The
//! caller's overrides come last.

use std::path::{Path, PathBuf};

use super::package_limits::PackageLimits;
use super::{Config, DEFAULT_DESTINATION, DEFAULT_SCHEMAS, Overrides, Versions};
use super::{file, misplaced_keys, packages, read, read_values};
use crate::diagnostic::{Diagnostic, OrStop, Stopped, stop_on_error};
use crate::load::{Disk, Document, FileFilter, SCHEMA_EXTENSIONS, Selector, paths};

impl Config {
    /// Finds and reads the configuration file, if there is one, and applies `overrides`.
    pub fn load(
        disk: &Disk,
        overrides: &Overrides,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let folder = overrides.canonical_folder();
        let named_file = overrides.config.as_deref();
        let mut document =
            file::find(disk, &folder, named_file, diagnostics).or_stop(diagnostics)?;

        let file_folder = document.as_ref().and_then(|file| file.path.parent());
        let mut config = Self::with_defaults(file_folder.unwrap_or(&folder).to_owned());

        if let Some(document) = &document {
            config.list_packages(document).or_stop(diagnostics)?;
            if paths::has_extension(&document.path, &["toml"]) {
                misplaced_keys::check(document, diagnostics);
            }
        }

        let mut limits = None;
        if let Some(name) = &overrides.package {
            packages::choose(document.as_mut(), name).or_stop(diagnostics)?;
            config.has_other_packages = config.packages.len() > 1;
            config.packages.clear();
            if let Some(document) = &document {
                limits = PackageLimits::new(document, name);
            }
        }

        let overrides = overrides.resolve_version_name(document.as_ref());
        config
            .choose_version(document.as_mut(), &overrides)
            .or_stop(diagnostics)?;

        if let Some(document) = &document {
            read::read_settings(&mut config, document, diagnostics);
            if let Some(limits) = &limits {
                limits
                    .apply(&mut config, document, diagnostics)
                    .or_stop(diagnostics)?;
            }
        }
        config.document = document;
        config.site_url = config.site_url.map(|url| config.versions.version_url(url));

        config.apply_overrides(&overrides, diagnostics)?;
        stop_on_error(diagnostics)?;

        if config
            .document
            .as_ref()
            .is_some_and(Versions::are_listed_in)
        {
            config.no_docs_with_files = config.find_no_docs_with_files(disk);
        }
        Ok(config)
    }

    /// Returns the settings of a project in `root` that has no configuration file.
    pub fn without_file(root: &Path) -> Self {
        let mut config = Self::with_defaults(root.to_owned());
        config.outputs.push(config.destination.clone());
        config.use_default_schemas();
        config
    }

    fn use_default_schemas(&mut self) {
        self.schemas_are_default = true;
        self.schemas = DEFAULT_SCHEMAS
            .iter()
            .filter_map(|name| Selector::new(&self.root, name, None).ok())
            .collect();
    }

    fn find_no_docs_with_files(&self, disk: &Disk) -> Vec<String> {
        let wanted = FileFilter::ExtensionsOrNone(SCHEMA_EXTENSIONS);
        let mut entries = Vec::new();
        for entry in &self.no_docs {
            if let Some(selector) = self.no_docs_selector(entry)
                && !disk.search(self.search(&selector, wanted)).files.is_empty()
            {
                entries.push(entry.text.clone());
            }
        }
        entries
    }

    fn with_defaults(root: PathBuf) -> Self {
        Self {
            destination: root.join(DEFAULT_DESTINATION),
            root,
            ..Self::default()
        }
    }

    /// Reads the name and the destination of each package, and checks that none overlap.
    fn list_packages(&mut self, document: &Document) -> Result<(), Diagnostic> {
        self.packages = packages::list(document, &self.root);
        for package in &self.packages {
            self.outputs.push(package.destination.clone());
        }
        packages::check_destinations(&self.packages, &self.root)
    }

    /// Lays the settings of the requested version, or else of the newest, over `document`.
    fn choose_version(
        &mut self,
        document: Option<&mut Document>,
        overrides: &Overrides,
    ) -> Result<(), Diagnostic> {
        // Each package has its own versions, so a version's name means nothing until one is chosen.
        let requested = if self.packages.is_empty() {
            overrides.version.as_deref()
        } else {
            None
        };
        let versions = Versions::choose(document, requested)?;

        // A site of one version, or of other schemas, knows nothing of the other versions.
        let is_standalone = !overrides.is_part_of_versioned_site
            && (requested.is_some() || !overrides.schemas.is_empty());
        if !is_standalone {
            self.versions = versions;
        }
        Ok(())
    }

    fn apply_overrides(
        &mut self,
        overrides: &Overrides,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(), Stopped> {
        let folder = overrides.canonical_folder();

        self.outputs.push(self.destination.clone());
        if let Some(destination) = &overrides.destination {
            self.destination = paths::absolute(&folder, destination);
            self.outputs.push(self.destination.clone());
        }

        if let Some(url) = &overrides.api_url {
            match read_values::parse_url("--api-url", url) {
                Ok(url) => self.api_url = Some(url),
                Err(error) => diagnostics.push(error),
            }
        }

        if !overrides.schemas.is_empty() {
            self.schemas.clear();
            self.package_schemas = None;
            for text in &overrides.schemas {
                let selector = Selector::new(&folder, text, None).or_stop(diagnostics)?;
                self.schemas.push(selector);
            }
        } else if self.schemas.is_empty() {
            self.use_default_schemas();
        }
        Ok(())
    }
}
