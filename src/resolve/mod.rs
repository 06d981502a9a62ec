//! Schemas and links to the site model. Sections do not depend on each other, and are resolved in parallel.

mod access;
mod authored;
mod catalog;
mod context;
mod custom;
mod examples;
mod fields;
mod lifecycle;
mod link_map;
mod own_schema;
mod project;
mod request;
mod responses;
mod section;
mod value_type;
mod wire;

use std::collections::{BTreeMap, BTreeSet};

pub use access::{DEFAULT_API_URL, PLACEHOLDERS};
use catalog::Catalog;
use context::{Context, Findings};
use fields::Fields;
use project::Project;
use rayon::prelude::*;
use section::{Defaults, section};
pub use wire::xml_name;

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Stopped};
use crate::hooks::Hooks;
use crate::limits;
use crate::model::{Linked, Section, Site};
use crate::public::PublicSchemas;
use crate::util::parallel::one_by_one;

pub fn site(
    schemas: &PublicSchemas,
    config: &Config,
    hooks: &Hooks,
    linked: Linked,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Site, Stopped> {
    let catalog = Catalog::new(schemas, config, diagnostics)?;
    let project = Project::new(schemas, config, hooks, &catalog, linked);
    let (defaults, mut findings) = Context::run(&project, None, Defaults::new);

    let positions = (0..catalog.entries.len()).collect();
    let mut sections = each(&project, positions, &mut findings, |context, position| {
        section(context, &catalog.entries[position], &defaults)
    });
    add_types(&project, &mut sections, &mut findings);
    link_map::add_to(&mut sections);
    if let Some(location) = project.too_large_at.get() {
        diagnostics.push(too_large().at(location.clone()));
        return Err(Stopped);
    }
    diagnostics.append(&mut findings.diagnostics);

    let api = schemas.api.map(|id| &schemas[id]);
    Ok(Site {
        title: config
            .title
            .as_deref()
            .or(api.and_then(|api| api.title))
            .unwrap_or("API reference")
            .to_owned(),
        description: config
            .description
            .as_deref()
            .or(api.and_then(|api| api.description))
            .map(str::to_owned),
        version: api
            .and_then(|api| api.place.node.get("version")?.scalar_text())
            .map(str::to_owned),
        api_url: project.api_url().to_owned(),
        servers: project.servers.clone(),
        auth: config.auth.clone(),
        security_schemes: config.security.iter().map(access::explained).collect(),
        responses: defaults.responses,
        sections,
        pages: catalog.pages.clone(),
        groups: catalog.groups.clone(),
        labels: project.labels.clone(),
        sources: schemas.sources.clone(),
        files_with_private_parts: schemas.files_with_private_parts.clone(),
    })
}

fn too_large() -> Diagnostic {
    let message = format!(
        "the site's descriptions and examples come to more than the limit of {} MB",
        limits::SITE_TEXT_BYTES >> 20
    );
    Diagnostic::error(Code::LimitExceeded, message)
        .help("shorten a long example or description that many endpoints share")
}

/// Runs `work` in each of the sections at `positions`.
fn each<T: Send>(
    project: &Project,
    positions: Vec<usize>,
    findings: &mut Findings,
    work: impl Fn(&Context, usize) -> T + Sync,
) -> Vec<T> {
    let run =
        |position: usize| Context::run(project, Some(position), |context| work(context, position));
    let (results, found): (Vec<_>, Vec<_>) = one_by_one(positions)
        .filter(|_| !project.is_too_large())
        .map(run)
        .unzip();
    found.into_iter().for_each(|found| findings.merge(found));
    results
}

/// Describes each schema that a field links to. Doing so can link to more.
fn add_types(project: &Project, sections: &mut [Section], findings: &mut Findings) {
    let mut done = BTreeSet::new();
    while !findings.linked.is_empty() {
        let mut due: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for id in std::mem::take(&mut findings.linked)
            .into_iter()
            .filter(|id| done.insert(*id))
        {
            due.entry(project.catalog.home(id).section)
                .or_default()
                .push(id);
        }
        // One context goes on through a section's own types, so that what it has learnt of them is not lost.
        let described = each(
            project,
            due.keys().copied().collect(),
            findings,
            |context, home| Fields::new(context).type_definitions(home, &due[&home], &done),
        );
        for (home, definitions) in due.keys().zip(described) {
            for (id, definition) in definitions {
                done.insert(id);
                sections[*home].types.push(definition);
            }
        }
    }
    sections
        .iter_mut()
        .for_each(|section| section.types.sort_by(|a, b| a.id.cmp(&b.id)));
}
