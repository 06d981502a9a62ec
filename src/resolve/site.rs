//! Resolves all sections and joins them into the site. Sections do not depend on each other, so
//! they are resolved in parallel.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::catalog::Catalog;
use super::context::{Context, SectionFindings};
use super::endpoint::EndpointDefaults;
use super::fields::FieldDescriber;
use super::project::ProjectContext;
use super::section::section;
use super::{about, link_map, passwords, security};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Stopped};
use crate::hooks::Hooks;
use crate::limits;
use crate::model::{Definition, LinkedDefinitions, Section, Site};
use crate::public::PublicSchemas;
use crate::schema::SchemaId;
use crate::util::parallel::par_iter_unbatched;

/// Builds the model of the site.
pub fn site(
    schemas: &PublicSchemas,
    config: &Config,
    hooks: &Hooks,
    linked: LinkedDefinitions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Site, Stopped> {
    let catalog = Catalog::new(schemas, config, diagnostics)?;
    let project = ProjectContext::new(schemas, config, hooks, &catalog, linked);
    diagnostics.extend(passwords::warnings(&project));
    let (defaults, mut findings) = Context::run(&project, None, EndpointDefaults::new);

    let positions = (0..catalog.entries.len()).collect();
    let resolve_sections = || {
        run_in_sections(&project, positions, &mut findings, |context, position| {
            section(context, &catalog.entries[position], &defaults)
        })
    };
    // The named types are known in advance, so they need not wait for the largest section.
    let (mut sections, (mut types, type_findings)) =
        rayon::join(resolve_sections, || describe_named_types(&project));
    findings.merge(type_findings);
    describe_linked_types(&project, &mut types, &mut findings);

    if let Some(location) = project.too_large_at.get() {
        diagnostics.push(too_large_error().at(location.clone()));
        return Err(Stopped);
    }
    diagnostics.append(&mut findings.diagnostics);
    add_types(&catalog, &mut sections, types);
    link_map::add_link_maps(project.schemas, &mut sections);

    let root = schemas.api.map(|id| &schemas[id]);
    let title = config.title.as_deref().or(root.and_then(|root| root.title));
    let description = config
        .description
        .as_deref()
        .or(root.and_then(|root| root.description));
    let about = about::about(&schemas.api_spec);
    Ok(Site {
        title: title.unwrap_or("API reference").to_owned(),
        description: description.map(|text| about::with_scheme_links(&project, text)),
        version: root.and_then(about::version),
        other_apis: about::other_apis(&project, &about),
        about,
        api_url: project.api_url().to_owned(),
        servers: project.servers.clone(),
        auth: config.auth.clone(),
        security_schemes: project
            .security_schemes
            .iter()
            .map(security::describe_scheme)
            .collect(),
        responses: defaults.responses,
        sections,
        pages: catalog.pages.clone(),
        groups: catalog.groups.clone(),
        labels: project.labels.clone(),
        sources: schemas.sources.clone(),
        ids_by_title_anchor: OnceLock::new(),
        undocumented_files: catalog.undocumented_files.clone(),
        files_with_private_parts: schemas.files_with_private_parts.clone(),
    })
}

fn too_large_error() -> Diagnostic {
    let megabytes = limits::SITE_TEXT_BYTES >> 20;
    let message = format!(
        "the site's descriptions and examples come to more than the limit of {megabytes} MB"
    );
    Diagnostic::error(Code::LimitExceeded, message)
        .help("shorten a long example or description that many endpoints share")
}

/// Runs `work` for each of the sections at `positions`, in parallel, and returns the results in
/// order. Once the site is too large, the remaining sections are skipped.
fn run_in_sections<T: Send>(
    project: &ProjectContext,
    positions: Vec<usize>,
    findings: &mut SectionFindings,
    work: impl Fn(&Context, usize) -> T + Sync,
) -> Vec<T> {
    let outcomes: Vec<_> = par_iter_unbatched(positions)
        .filter_map(|position| {
            if project.is_too_large() {
                return None;
            }
            let entry = project.catalog.entries.get(position);
            Some(Context::run(project, entry, |context| {
                work(context, position)
            }))
        })
        .collect();

    let mut results = Vec::with_capacity(outcomes.len());
    for (result, section_findings) in outcomes {
        results.push(result);
        findings.merge(section_findings);
    }
    results
}

/// The types that have been described so far.
#[derive(Default)]
struct DescribedTypes {
    ids: BTreeSet<SchemaId>,
    /// Each description, with the position of its section.
    definitions: Vec<(usize, Definition)>,
}

/// Describes the named types, with all the types that they link to.
fn describe_named_types(project: &ProjectContext) -> (DescribedTypes, SectionFindings) {
    let mut findings = SectionFindings::default();
    for named in project.catalog.named_types.all() {
        findings.linked_types.insert(named.id);
    }

    let mut types = DescribedTypes::default();
    describe_linked_types(project, &mut types, &mut findings);
    (types, findings)
}

/// Adds the linked types of `findings` to `types`. A type can link to further types, so this goes
/// on in rounds until none is left.
fn describe_linked_types(
    project: &ProjectContext,
    types: &mut DescribedTypes,
    findings: &mut SectionFindings,
) {
    let done = &mut types.ids;
    while !findings.linked_types.is_empty() {
        let mut by_section: BTreeMap<usize, Vec<SchemaId>> = BTreeMap::new();
        for id in std::mem::take(&mut findings.linked_types) {
            if done.insert(id) {
                let position = project.catalog.type_location(id).section;
                by_section.entry(position).or_default().push(id);
            }
        }

        // One context describes all the types of a section, so that they share its caches.
        let positions = by_section.keys().copied().collect();
        let described = run_in_sections(project, positions, findings, |context, position| {
            FieldDescriber::new(context).type_definitions(position, &by_section[&position], done)
        });

        for (&position, definitions) in by_section.keys().zip(described) {
            for (id, definition) in definitions {
                done.insert(id);
                types.definitions.push((position, definition));
            }
        }
    }
}

/// Gives each section its types: the named ones in the catalog's order, and then the others.
fn add_types(catalog: &Catalog, sections: &mut [Section], types: DescribedTypes) {
    for (position, definition) in types.definitions {
        sections[position].types.push(definition);
    }

    let mut ranks = FxHashMap::default();
    for (rank, named) in catalog.named_types.all().enumerate() {
        ranks.insert(&named.anchor, rank);
    }
    for section in sections {
        section.types.sort_by_cached_key(|definition| {
            let rank = ranks.get(&definition.id).copied().unwrap_or(usize::MAX);
            (rank, definition.id.clone())
        });
    }
}
