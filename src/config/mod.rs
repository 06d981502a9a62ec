//! What a project asks for: its configuration file, then the caller's overrides.

mod access;
mod allow;
mod downloads;
mod overlay;
mod packages;
mod read;
mod read_access;
mod samples;
mod swallowed;
mod versions;

use std::path::{Path, PathBuf};

pub use access::{KeyPlace, SchemeKind, SecurityScheme, Server};
pub use allow::Allowance;
pub use downloads::Downloads;
pub use packages::Package;
pub use read::{ENDPOINT_KEYS, KEYS};
#[cfg(test)]
pub use read_access::{FLOW_KEYS, SCHEME_TYPES};
pub use samples::SampleLanguage;
use serde_json::{Map, Value};
pub use versions::{NOT_A_VERSIONS, Versions};

use crate::diagnostic::{Diagnostic, Location, OrStop, Stopped, stop_on_error};
use crate::load::{Disk, Document, Node, SchemaScope, Search, Selector, Wanted, paths};

pub const FILE_NAME: &str = "docs-config.toml";
pub const PACKAGE_KEY: &str = "json-schema-docs";
/// The folder that `docs init --templates` fills, and that is the theme unless another is named.
pub const OWN_THEME: &str = "docs-theme";
pub const GUIDE_EXTENSIONS: &[&str] = &["md", "markdown"];
pub const TEMPLATE_EXTENSIONS: &[&str] = &["hbs", "handlebars"];
const DEFAULT_DESTINATION: &str = "dist";
const DEFAULT_SCHEMAS: [&str; 2] = ["schemas", "schemata"];

/// What the command line, or a program, sets. Paths are relative to `folder`.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub folder: PathBuf,
    pub config: Option<PathBuf>,
    pub package: Option<String>,
    pub version: Option<String>,
    /// `version` is made as a part of the whole site, and not alone.
    pub is_one_of_the_versions: bool,
    /// `schemas` is one side of a diff, and may be the name or the schemas of a version.
    pub may_name_a_version: bool,
    pub schemas: Vec<String>,
    pub destination: Option<PathBuf>,
    pub api_url: Option<String>,
}

impl Overrides {
    pub fn real_folder(&self) -> PathBuf {
        paths::real(&std::path::absolute(Path::new(".").join(&self.folder)).unwrap_or_default())
    }

    fn with_a_named_version(&self, document: Option<&Document>) -> Self {
        let named = document
            .zip(self.schemas.first())
            .and_then(|(document, path)| Versions::named_by(document, path));
        match named.filter(|_| self.may_name_a_version) {
            Some(name) => Self {
                version: Some(name),
                schemas: Vec::new(),
                ..self.clone()
            },
            None => self.clone(),
        }
    }

    /// Takes `path` for a project if it has a configuration, else for schemas.
    pub fn point_at(&mut self, path: &str) {
        let place = paths::absolute(&self.real_folder(), path);
        self.may_name_a_version = true;
        let names_us = |text: String| text.contains(&format!("\"{PACKAGE_KEY}\""));
        let package = Some(place.join("package.json"))
            .filter(|file| std::fs::read_to_string(file).is_ok_and(names_us));
        let own = Some(place.join(FILE_NAME))
            .filter(|file| file.is_file())
            .or(package);
        let usual: Vec<_> = DEFAULT_SCHEMAS
            .iter()
            .filter(|name| place.join(name).is_dir())
            .map(|name| format!("{path}/{name}"))
            .collect();
        match own {
            Some(file) => (self.config, self.schemas) = (Some(file), Vec::new()),
            None => {
                self.schemas = if usual.is_empty() {
                    vec![path.to_owned()]
                } else {
                    usual
                }
            }
        }
    }
}

/// A configured text whose place a later stage may have to point at.
#[derive(Clone, Debug)]
pub struct Setting {
    pub text: String,
    pub location: Location,
}

/// A page or a navigation group: a name, and sections by id or `*`.
#[derive(Clone, Debug)]
pub struct Listing {
    pub name: Setting,
    pub members: Vec<Setting>,
}

#[derive(Debug, Default)]
pub struct EndpointOptions {
    pub attributes: Vec<String>,
    pub attribute_parameters: Vec<String>,
    pub omit_additional_properties: bool,
    pub lowercase_id: bool,
}

#[derive(Debug, Default)]
pub struct Config {
    /// The folder of the configuration file, else the current one.
    pub root: PathBuf,
    /// The file itself: its `responses` and `curl_headers` hold schemas, which are read with the others.
    pub document: Option<Document>,
    /// The file is the package.json of json-schema-docs-generator, whose ways then apply.
    pub in_package_json: bool,
    /// The sites that are built in place of this one. Empty once one of them is chosen.
    pub packages: Vec<Package>,
    /// This is one package, and there are others.
    pub is_one_of_several: bool,
    pub versions: Versions,
    /// Each old address, with where it leads now.
    pub redirects: Vec<(Setting, Setting)>,
    pub title: Option<String>,
    pub description: Option<String>,
    pub logo: Option<Setting>,
    pub language: Option<String>,
    pub accent_color: Option<[u8; 3]>,
    pub api_url: Option<String>,
    pub servers: Vec<Server>,
    pub security: Vec<SecurityScheme>,
    pub site_url: Option<String>,
    pub auth: Option<String>,
    pub schemas: Vec<Selector>,
    pub schemas_are_default: bool,
    pub dont_parse: Vec<Selector>,
    pub no_docs: Vec<Setting>,
    pub destination: PathBuf,
    /// Where the site goes, and where it would go without an override.
    outputs: Vec<PathBuf>,
    pub pages: Vec<Listing>,
    pub groups: Vec<Listing>,
    pub guides: Vec<Selector>,
    pub static_files: Vec<Selector>,
    pub theme: Option<Setting>,
    pub templates: Vec<Selector>,
    pub template_options: Map<String, Value>,
    pub labels: Vec<(Setting, String)>,
    pub endpoint_options: EndpointOptions,
    pub allow: Vec<Allowance>,
    pub downloads: Downloads,
    /// `try_it = false`.
    pub omits_console: bool,
    samples: Option<Vec<SampleLanguage>>,
}

impl Config {
    pub fn load(
        disk: &Disk,
        overrides: &Overrides,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let folder = overrides.real_folder();
        let mut document =
            find(disk, &folder, overrides.config.as_deref(), diagnostics).or_stop(diagnostics)?;
        let root = document
            .as_ref()
            .and_then(|document| document.path.parent())
            .unwrap_or(&folder)
            .to_owned();
        let packages = document
            .as_ref()
            .map(|document| packages::list(document, &root))
            .unwrap_or_default();
        packages::check_destinations(&packages, &root).or_stop(diagnostics)?;
        if let Some(document) = document
            .as_ref()
            .filter(|document| paths::has_extension(&document.path, &["toml"]))
        {
            swallowed::check(document, diagnostics);
        }
        let mut config = Self {
            destination: root.join(DEFAULT_DESTINATION),
            root,
            ..Self::default()
        };
        config
            .outputs
            .extend(packages.iter().map(|package| package.destination.clone()));
        config.is_one_of_several = overrides.package.is_some() && packages.len() > 1;
        match &overrides.package {
            Some(name) => packages::choose(document.as_mut(), name).or_stop(diagnostics)?,
            None => config.packages = packages,
        }
        let overrides = &overrides.with_a_named_version(document.as_ref());
        // Each package has its own versions.
        let version = overrides
            .version
            .as_deref()
            .filter(|_| config.packages.is_empty());
        let versions = Versions::choose(document.as_mut(), version).or_stop(diagnostics)?;
        let is_alone = !overrides.is_one_of_the_versions
            && (version.is_some() || !overrides.schemas.is_empty());
        config.versions = if is_alone {
            Versions::default()
        } else {
            versions
        };
        if let Some(document) = &document {
            read::settings(&mut config, document, diagnostics);
        }
        config.document = document;
        config.site_url = config.site_url.map(|url| config.versions.own_url(url));
        config.apply(overrides, diagnostics)?;
        stop_on_error(diagnostics).map(|()| config)
    }

    fn apply(
        &mut self,
        overrides: &Overrides,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(), Stopped> {
        let folder = overrides.real_folder();

        self.outputs.push(self.destination.clone());
        if let Some(destination) = &overrides.destination {
            self.destination = paths::absolute(&folder, destination);
            self.outputs.push(self.destination.clone());
        }
        if let Some(url) = &overrides.api_url {
            self.api_url = read::url("--api-url", url).or_stop(diagnostics).ok();
        }
        if !overrides.schemas.is_empty() {
            let selectors = overrides
                .schemas
                .iter()
                .map(|text| Selector::new(&folder, text, None));
            self.schemas = selectors.collect::<Result<_, _>>().or_stop(diagnostics)?;
        } else if self.schemas.is_empty() {
            self.schemas_are_default = true;
            self.schemas = DEFAULT_SCHEMAS
                .iter()
                .flat_map(|name| Selector::new(&self.root, name, None))
                .collect();
        }
        Ok(())
    }

    pub fn schema_scope(&self) -> SchemaScope<'_> {
        SchemaScope {
            root: &self.root,
            schemas: &self.schemas,
            is_default: self.schemas_are_default,
            dont_parse: &self.dont_parse,
            outputs: &self.outputs,
        }
    }

    /// A search that stays out of our own output.
    pub fn search(&self, selector: &Selector, wanted: Wanted) -> Search {
        Search {
            selector: selector.clone(),
            wanted,
            skipped: self.outputs.clone(),
        }
    }

    /// The files of `selectors`, each once, with a warning for a selector that finds none.
    pub fn files(
        &self,
        disk: &Disk,
        selectors: &[Selector],
        wanted: Wanted,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<PathBuf> {
        let mut files = indexmap::IndexSet::new();
        for selector in selectors {
            let found = disk.search(self.search(selector, wanted)).files;
            if found.is_empty() {
                diagnostics.push(selector.unmatched());
            }
            files.extend(found);
        }
        files.into_iter().collect()
    }

    pub fn name_of(&self, path: &Path) -> String {
        paths::relative(&self.root, path)
    }

    pub fn sample_languages(&self) -> &[SampleLanguage] {
        self.samples.as_deref().unwrap_or(&SampleLanguage::DEFAULT)
    }

    /// The API-wide `responses`.
    pub fn responses(&self) -> Option<&Node> {
        settings_of(self.document.as_ref()?).get("responses")
    }

    pub fn curl_headers(&self) -> Option<&Node> {
        let settings = settings_of(self.document.as_ref()?);
        let options = settings
            .get("endpoint_options")
            .or(settings.get("endpointOptions"))?;
        options.get("curl_headers").or(options.get("curlHeaders"))
    }
}

fn settings_of(document: &Document) -> &Node {
    document.root.get(PACKAGE_KEY).unwrap_or(&document.root)
}

fn find(
    disk: &Disk,
    folder: &Path,
    named: Option<&Path>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<Document>, Diagnostic> {
    let read = |path: &Path, warnings: &mut _| {
        Document::read(disk, path.parent().unwrap_or(folder), path, warnings)
    };
    // Only a file that could appear here is worth watching for: the folders above are busy with other things.
    let is_there = |path: &PathBuf| {
        if path.parent() == Some(folder) {
            disk.is_file(path)
        } else {
            path.is_file()
        }
    };
    if let Some(named) = named {
        return read(&paths::absolute(folder, named), warnings).map(Some);
    }
    if let Some(path) = folder
        .ancestors()
        .map(|folder| folder.join(FILE_NAME))
        .find(is_there)
    {
        return read(&path, warnings).map(Some);
    }
    for path in folder
        .ancestors()
        .map(|folder| folder.join("package.json"))
        .filter(is_there)
    {
        // A package.json that does not mention us is none of our business, even when it is broken.
        if disk
            .text(&path, "package.json")
            .is_ok_and(|source| source.text.contains(&format!("\"{PACKAGE_KEY}\"")))
        {
            let document = read(&path, &mut Vec::new())?;
            if document.root.get(PACKAGE_KEY).is_some() {
                return Ok(Some(document));
            }
        }
    }
    Ok(None)
}
