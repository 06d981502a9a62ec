//! Decides which files and folders a new configuration lists.
//!
//! If `docs build` finds an API with no configuration, the configuration lists just that. Otherwise
//! the whole project is searched, and the folders with hyper-schemas are listed:
//!
//! ```text
//! api/schemata/pen.json   has links                  api/schemata is listed
//! api/blank.json          lies beside prmd's parts   passed over
//! types/money.json        has no links               passed over, since a `$ref` opens it by its path
//! ```
//!
//! A `$ref` to an id finds only listed files. If `types/` is needed in that way, it is listed too,
//! and also under `no_docs`.
//!
//! A project without hyper-schemas may have OpenAPI documents. Then one of those is listed, by its
//! file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{self, Disk, Document, Node, SchemaScope, Selector, has_endpoints, paths, prmd};
use crate::pipeline::workers::on_workers;
use crate::pipeline::{Run, RunOptions};

/// The table of contents of the app that `doca init` generates.
const DOCA_CONTENTS_FILE: &str = "getting-started.json";

/// The files and folders that hold a project's schemas, relative to the project.
#[derive(Default)]
pub struct SchemaPlaces {
    pub documented: Vec<String>,
    /// The places that are listed only so that references find them.
    pub helpers: Vec<String>,
    /// The places that are not listed.
    pub passed_over: Vec<String>,
    /// Whether what is documented is an OpenAPI document.
    pub is_openapi: bool,
}

/// Finds the schemas of the project in `root`.
pub fn find_schemas(root: &Path) -> Result<SchemaPlaces, Diagnostic> {
    if let Some(places) = on_workers(|| find_openapi_document(root))? {
        return Ok(places);
    }

    let survey = on_workers(|| ProjectSurvey::new(root))?;
    let documented = survey.documented_places();

    let mut helpers = Vec::new();
    let mut other_apis = Vec::new();
    for schema in &survey.schemas {
        if is_within(&schema.path, &documented) || is_meta_file_of(schema, &documented) {
            continue;
        }
        if has_endpoints(&schema.root) {
            other_apis.push(schema);
        } else {
            helpers.push(schema);
        }
    }

    let mut places = SchemaPlaces {
        documented: names(root, &documented),
        ..SchemaPlaces::default()
    };
    let helper_names = names(root, &survey.places_beside(&helpers, &documented));
    if are_needed_by_references(root, &places.documented, &helper_names) {
        places.helpers = helper_names;
    } else {
        places.passed_over = helper_names;
    }
    let other_api_names = names(root, &survey.places_beside(&other_apis, &documented));
    places.passed_over.extend(other_api_names);
    places.passed_over.sort();
    places.passed_over.dedup();
    Ok(places)
}

/// Finds the OpenAPI documents that a build with no configuration documents, or else the one that
/// is nearest to `root`.
fn find_openapi_document(root: &Path) -> Option<SchemaPlaces> {
    let disk = Disk::default();
    let config = Config::without_file(root);
    let default_scope = config.schema_scope();
    let whole_project = SchemaScope {
        schemas: &[Selector::path(root)],
        is_default: false,
        ..default_scope
    };

    let mut documented = BTreeSet::from_iter(load::documented_openapi_files(&disk, default_scope));
    let all = BTreeSet::from_iter(load::documented_openapi_files(&disk, whole_project));
    if documented.is_empty() {
        let nearest = all.iter().min_by_key(|path| path.components().count())?;
        documented.insert(nearest.clone());
    }

    Some(SchemaPlaces {
        documented: names(root, &documented),
        helpers: Vec::new(),
        passed_over: names(root, &(&all - &documented)),
        is_openapi: true,
    })
}

/// The schemas that a project has.
struct ProjectSurvey<'r> {
    root: &'r Path,
    /// Every schema. An API that is there as prmd's parts and also combined is here in one form.
    schemas: Vec<Document>,
    /// The files and folders in which a build with no configuration finds schemas.
    default_places: BTreeSet<PathBuf>,
    /// Whether such a build finds endpoints.
    has_default_api: bool,
    /// The folders that hold a schema with endpoints, at any depth.
    api_folders: BTreeSet<PathBuf>,
}

impl<'r> ProjectSurvey<'r> {
    fn new(root: &'r Path) -> Self {
        let disk = Disk::default();
        let config = Config::without_file(root);
        let default_scope = config.schema_scope();
        let whole_project = SchemaScope {
            schemas: &[Selector::path(root)],
            ..default_scope
        };

        let mut schemas = load::readable_schemas(&disk, whole_project);
        schemas.retain(|schema| !is_doca_contents(schema));

        let default_selectors = load::default_selectors(&disk, default_scope);
        let mut default_places = BTreeSet::new();
        let mut has_default_api = false;
        let mut api_folders = BTreeSet::new();
        for schema in &schemas {
            let is_api = has_endpoints(&schema.root);
            if is_api {
                api_folders.extend(schema.path.ancestors().skip(1).map(Path::to_owned));
            }
            for selector in &default_selectors {
                if selector.covers(&schema.path) {
                    default_places.insert(selector.base.clone());
                    has_default_api |= is_api;
                }
            }
        }

        prmd::remove_duplicate_form(&mut schemas, &disk, root, &mut Vec::new());
        Self {
            root,
            schemas,
            default_places,
            has_default_api,
            api_folders,
        }
    }

    /// Returns the places whose schemas get pages. They include all that a build finds by default.
    fn documented_places(&self) -> BTreeSet<PathBuf> {
        let mut places = self.default_places.clone();
        if self.has_default_api {
            return places;
        }

        let mut documented = self.api_schemas();
        // A project without any endpoints documents its objects.
        if documented.is_empty() && places.is_empty() {
            documented = self.schemas.iter().collect();
        }
        for schema in documented {
            places.insert(self.place_of(schema).to_owned());
        }
        outermost(&places)
    }

    /// Returns the schemas that have endpoints or describe a whole API, and those that go with them.
    fn api_schemas(&self) -> Vec<&Document> {
        let mut prmd_projects = BTreeSet::new();
        for schema in &self.schemas {
            if let Some(parts) = prmd::parts_folder(&schema.path)
                && has_endpoints(&schema.root)
            {
                prmd_projects.extend(parts.parent());
            }
        }

        // The files in the project's own folder are listed one by one, but belong together all the same.
        let has_resources_in_root = self
            .schemas
            .iter()
            .any(|schema| self.is_resource_in_root(schema));

        let mut found = Vec::new();
        for schema in &self.schemas {
            let folder = schema.path.parent().unwrap_or(self.root);
            // Beside `schemata/` lie scaffolds, and the `meta` file, which a build finds by itself.
            if prmd_projects.contains(folder) && !prmd::is_combined(schema) {
                continue;
            }

            let is_api_root = self.api_folders.contains(folder) && looks_like_a_root(schema);
            let is_beside_resource = has_resources_in_root && folder == self.root;
            if is_api_root || is_beside_resource || has_endpoints(&schema.root) {
                found.push(schema);
            }
        }
        found
    }

    fn is_resource_in_root(&self, schema: &Document) -> bool {
        let describes_whole_api = prmd::is_combined(schema) || looks_like_a_root(schema);
        schema.path.parent() == Some(self.root)
            && !describes_whole_api
            && has_endpoints(&schema.root)
    }

    /// Returns the folder to list for `schema`, or its file if the folder is likely to hold more.
    fn place_of<'d>(&self, schema: &'d Document) -> &'d Path {
        let is_bare_root = looks_like_a_root(schema) && !has_endpoints(&schema.root);
        if is_bare_root || prmd::is_combined(schema) {
            return &schema.path;
        }
        match schema.path.parent() {
            Some(folder) if folder != self.root => folder,
            _ => &schema.path,
        }
    }

    /// Returns the files and folders that stand for `schemas`, which get no pages. A schema's file
    /// is used in place of its folder if the folder contains a `documented` place, or if the folder
    /// has endpoints and the schema has none.
    fn places_beside(
        &self,
        schemas: &[&Document],
        documented: &BTreeSet<PathBuf>,
    ) -> BTreeSet<PathBuf> {
        let mut places = BTreeSet::new();
        for schema in schemas {
            let place = self.place_of(schema);
            let holds_documented = documented.iter().any(|other| other.starts_with(place));
            let holds_other_api = self.api_folders.contains(place) && !has_endpoints(&schema.root);

            if holds_documented || holds_other_api {
                places.insert(schema.path.clone());
            } else {
                places.insert(place.to_owned());
            }
        }
        outermost(&places)
    }
}

/// Recognizes doca's table of contents, whose links have titles but lead nowhere.
fn is_doca_contents(schema: &Document) -> bool {
    schema.path.ends_with(DOCA_CONTENTS_FILE) && !has_endpoints(&schema.root)
}

/// Returns whether `schema` is a `meta` file, or has only properties that stand for other files.
fn looks_like_a_root(schema: &Document) -> bool {
    if paths::stem(&schema.path) == "meta" {
        return prmd::describes_an_api(&schema.root);
    }
    let properties = schema.root.members_of("properties");
    let are_files = properties
        .iter()
        .all(|member| is_file_reference(&member.value));
    !properties.is_empty() && are_files
}

fn is_file_reference(node: &Node) -> bool {
    match node.text("$ref") {
        Some(reference) => !reference.trim_end_matches('#').contains('#'),
        None => false,
    }
}

/// Returns whether a build finds `schema` by itself, as the `meta` file of one of the `places`.
fn is_meta_file_of(schema: &Document, places: &BTreeSet<PathBuf>) -> bool {
    let parts = schema.path.with_file_name(prmd::PARTS_FOLDER);
    paths::stem(&schema.path) == "meta" && places.iter().any(|place| place.starts_with(&parts))
}

fn is_within(path: &Path, places: &BTreeSet<PathBuf>) -> bool {
    path.ancestors().any(|ancestor| places.contains(ancestor))
}

/// Returns those of `places` that are not inside another.
fn outermost(places: &BTreeSet<PathBuf>) -> BTreeSet<PathBuf> {
    let mut outermost = BTreeSet::new();
    // A folder sorts before all that is in it.
    for place in places {
        if !is_within(place, &outermost) {
            outermost.insert(place.clone());
        }
    }
    outermost
}

fn names(root: &Path, places: &BTreeSet<PathBuf>) -> Vec<String> {
    places
        .iter()
        .map(|place| paths::relative(root, place))
        .collect()
}

/// Returns whether listing the `helpers` mends a reference in the `documented` schemas.
fn are_needed_by_references(root: &Path, documented: &[String], helpers: &[String]) -> bool {
    if helpers.is_empty() {
        return false;
    }
    let Some(without_helpers) = unresolved_references(root, documented.to_vec()) else {
        return false;
    };
    if without_helpers.is_empty() {
        return false;
    }

    match unresolved_references(root, [documented, helpers].concat()) {
        Some(with_helpers) => !without_helpers.is_subset(&with_helpers),
        None => false,
    }
}

/// Loads `schemas` as a build does, and returns the position of each reference that leads
/// nowhere. Returns `None` if the schemas cannot be loaded.
fn unresolved_references(root: &Path, schemas: Vec<String>) -> Option<BTreeSet<String>> {
    let mut options = RunOptions::default();
    options.overrides.folder = root.to_owned();
    options.overrides.schemas = schemas;
    let (_, diagnostics) = Run::new(&options, &Disk::default()).load().ok()?;

    let mut positions = BTreeSet::new();
    for diagnostic in diagnostics.iter() {
        if diagnostic.code() == Code::UnresolvedRef.name()
            && let Some((file, line, column)) = diagnostic.position()
        {
            positions.insert(format!("{file}:{line}:{column}"));
        }
    }
    Some(positions)
}
