//! Loads a project's configuration: its file first, and then the caller's overrides.
//!
//! The file is `docs-config.toml`, or the `json-schema-docs` key of a `package.json`. Both become
//! the same tree, so one reader serves both. Read the files in this order:
//!
//! - This file: [`Config`], which is the result.
//! - `loading`: the steps that make a `Config`.
//! - `overrides`: the settings from the command line.
//! - `file`: finds the configuration file.
//! - `keys`: the known keys and their spellings, and hints for unknown ones.
//! - `read`: stores the value of each key. `read_values` and `read_access` check the values.
//! - `overlay`: lays one table of settings over another, for `packages` and `versions`.
//! - `package_limits`: keeps a version within what its package may publish.
//! - `misplaced_keys`: warns of top-level keys that were written below a TOML `[table]`.
//! - `access`, `allow`, `downloads`, `removals`, `samples`: the types of single settings.

mod access;
mod allow;
mod downloads;
mod file;
mod keys;
mod loading;
mod misplaced_keys;
mod overlay;
mod overrides;
mod package_limits;
mod packages;
mod read;
mod read_access;
mod read_values;
mod removals;
mod samples;
mod versions;

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use serde_json::{Map, Value};

pub use access::{
    ApiKeyLocation, ApiServer, SchemeKind, SchemeOrigin, SecurityScheme, ServerVariable,
};
pub use allow::AllowRule;
pub use downloads::Downloads;
pub use file::{PACKAGE_JSON, mentions_our_key};
pub use keys::{ENDPOINT_KEYS, KEYS};
pub use overrides::Overrides;
pub use packages::Package;
#[cfg(test)]
pub use read_access::{FLOW_KEYS, SCHEME_TYPES};
pub use removals::RemovalNotice;
pub use samples::SampleLanguage;
pub use versions::{SITE_WIDE_KEYS, Versions};

use crate::diagnostic::{Diagnostic, Location};
use crate::load::{Disk, Document, FileFilter, FileSearch, Node, SchemaScope, Selector, paths};

pub const FILE_NAME: &str = "docs-config.toml";
/// The key of `package.json` that holds the settings.
pub const PACKAGE_JSON_KEY: &str = "json-schema-docs";
/// The folder that `docs init --templates` fills. It is the theme unless `theme` names another.
pub const DEFAULT_THEME_FOLDER: &str = "docs-theme";
pub const GUIDE_EXTENSIONS: &[&str] = &["md", "markdown"];
pub const TEMPLATE_EXTENSIONS: &[&str] = &["hbs", "handlebars"];
const DEFAULT_DESTINATION: &str = "dist";
const DEFAULT_SCHEMAS: [&str; 2] = ["schemas", "schemata"];

/// A configured string with its location, so that a later stage can point at it in a message.
#[derive(Clone, Debug)]
pub struct Setting {
    pub text: String,
    pub location: Location,
}

/// One entry of `pages` or `groups`.
#[derive(Clone, Debug)]
pub struct ConfiguredListing {
    /// The file name of a page, or the title of a navigation group.
    pub name: Setting,
    /// The sections, each as an id or as `*`.
    pub members: Vec<Setting>,
}

/// The `endpoint_options` table. Its `curl_headers` are at [`Config::curl_headers`].
#[derive(Debug, Default)]
pub struct EndpointOptions {
    pub attributes: Vec<String>,
    pub attribute_parameters: Vec<String>,
    /// Whether `include_additional_properties` is false.
    pub omit_additional_properties: bool,
    pub lowercase_id: bool,
}

/// The settings for one site. A field without a comment holds the key of the same name, which the
/// manual describes.
#[derive(Debug, Default)]
pub struct Config {
    /// The folder of the configuration file, or the current folder if there is no such file.
    pub root: PathBuf,
    /// The configuration file. Its `responses` and `curl_headers` hold schemas, which are read
    /// later, with the other schemas.
    pub document: Option<Document>,
    /// Whether the settings are in a `package.json`, as those of json-schema-docs-generator are.
    /// That tool's conventions then apply.
    pub in_package_json: bool,
    /// The sites to build in place of this one. Empty once one of them has been chosen.
    pub packages: Vec<Package>,
    /// Whether this is a chosen package, and there are others.
    pub has_other_packages: bool,
    pub versions: Versions,

    pub title: Option<String>,
    pub description: Option<String>,
    pub logo: Option<Setting>,
    pub language: Option<String>,
    /// The red, green and blue of the accent colour.
    pub accent_color: Option<[u8; 3]>,
    pub site_url: Option<String>,

    pub api_url: Option<String>,
    pub servers: Vec<ApiServer>,
    pub security: Vec<SecurityScheme>,
    pub auth: Option<String>,

    pub schemas: Vec<Selector>,
    /// Whether neither the file nor an override set `schemas`.
    pub schemas_are_default: bool,
    pub dont_parse: Vec<Selector>,
    pub no_docs: Vec<Setting>,
    /// The entries of `no_docs` that name existing files, which may be another version's.
    pub no_docs_with_files: Vec<String>,
    pub guides: Vec<Selector>,
    /// The `schemas` of the chosen package, beyond which a version's do not reach.
    pub package_schemas: Option<Vec<Selector>>,
    /// The `guides` of the chosen package, if a version's have taken their place.
    package_guides: Option<Vec<Selector>>,
    /// The `static` key.
    pub static_files: Vec<Selector>,

    pub destination: PathBuf,
    /// Every folder that may hold our output: the destination with and without an override, and
    /// that of each package.
    outputs: Vec<PathBuf>,
    pub pages: Vec<ConfiguredListing>,
    pub groups: Vec<ConfiguredListing>,
    pub endpoint_pages: Option<bool>,
    /// Pairs of an old address and the address that it redirects to.
    pub redirects: Vec<(Setting, Setting)>,
    pub downloads: Downloads,

    pub theme: Option<Setting>,
    pub templates: Vec<Selector>,
    pub template_options: Map<String, Value>,
    /// Pairs of a label's key and its text.
    pub labels: Vec<(Setting, String)>,
    pub endpoint_options: EndpointOptions,
    /// Whether `try_it` is false.
    pub omits_console: bool,
    samples: Option<Vec<SampleLanguage>>,

    pub allow: Vec<AllowRule>,
    pub allow_removal: Vec<RemovalNotice>,
}

impl Config {
    /// Returns the settings that say where the schemas are.
    pub fn schema_scope(&self) -> SchemaScope<'_> {
        SchemaScope {
            root: &self.root,
            schemas: &self.schemas,
            is_default: self.schemas_are_default,
            dont_parse: &self.dont_parse,
            package_schemas: self.package_schemas.as_deref(),
            outputs: &self.outputs,
        }
    }

    /// Returns a search that stays out of our own output folders.
    pub fn search(&self, selector: &Selector, wanted: FileFilter) -> FileSearch {
        FileSearch {
            selector: selector.clone(),
            wanted,
            skipped: self.outputs.clone(),
        }
    }

    /// Finds the files of `selectors`, each once, and warns of a selector that finds none.
    pub fn files(
        &self,
        disk: &Disk,
        selectors: &[Selector],
        wanted: FileFilter,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<PathBuf> {
        let mut files = IndexSet::new();
        for selector in selectors {
            let found = disk.search(self.search(selector, wanted));
            if found.files.is_empty() {
                diagnostics.push(selector.unmatched());
            }
            files.extend(found.files);
        }
        files.into_iter().collect()
    }

    /// Finds the files of `guides`, apart from those that the chosen package does not list.
    pub fn guide_files(&self, disk: &Disk, diagnostics: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
        let wanted = FileFilter::Extensions(GUIDE_EXTENSIONS);
        let mut files = self.files(disk, &self.guides, wanted, diagnostics);

        if let Some(selectors) = &self.package_guides {
            let of_package = self.files(disk, selectors, wanted, diagnostics);
            let of_package: IndexSet<_> = of_package.into_iter().collect();
            files.retain(|file| of_package.contains(file));
        }
        files
    }

    /// Reads an entry of `no_docs` as a path or a glob. A plain path to the project's root selects nothing.
    pub fn no_docs_selector(&self, entry: &Setting) -> Option<Selector> {
        match Selector::new(&self.root, &entry.text, None) {
            Ok(selector) if selector.base != self.root || entry.text.contains('*') => {
                Some(selector)
            }
            _ => None,
        }
    }

    /// Returns the name that messages use for `path`, which is relative to the project.
    pub fn name_of(&self, path: &Path) -> String {
        paths::relative(&self.root, path)
    }

    /// Returns the languages of request samples: the configured ones, or else the default ones.
    pub fn sample_languages(&self) -> &[SampleLanguage] {
        self.samples.as_deref().unwrap_or(&SampleLanguage::DEFAULT)
    }

    /// Returns the API-wide `responses`, as written.
    pub fn responses(&self) -> Option<&Node> {
        let document = self.document.as_ref()?;
        settings_of(document).get("responses")
    }

    /// Returns `endpoint_options.curl_headers`, as written.
    pub fn curl_headers(&self) -> Option<&Node> {
        let settings = settings_of(self.document.as_ref()?);
        let options = settings
            .get("endpoint_options")
            .or(settings.get("endpointOptions"))?;
        options.get("curl_headers").or(options.get("curlHeaders"))
    }
}

/// Returns the table of settings: our key of a `package.json`, or else the whole file.
fn settings_of(document: &Document) -> &Node {
    document
        .root
        .get(PACKAGE_JSON_KEY)
        .unwrap_or(&document.root)
}
