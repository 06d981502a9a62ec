//! Schemas and links to the site model. Sections do not depend on each other, and are resolved in parallel.

mod catalog;
mod custom;
mod definition;
mod endpoint;
mod expand;
mod explain;
mod fields;
mod headers;
mod inputs;
mod listings;
mod media;
mod naming;
mod plans;
mod responses;
mod route;
mod value_type;
mod variables;
mod worker;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use catalog::Catalog;
pub use expand::{literal as escape_literal, plain, query_text};
pub use media::is_json;
use rayon::prelude::*;
use worker::{Findings, Shared, Worker};

use crate::config::Config;
use crate::diagnostic::{Diagnostic, Stopped};
use crate::example::Audience;
use crate::hooks::Hooks;
use crate::model::{Section, Site};
use crate::public::PublicSchemas;

const DEFAULT_API_URL: &str = "https://api.example.com";
pub const OVERVIEW_PAGE: &str = "index.html";

/// Whether a response that is a resource carries that resource's `definition`. The built-in templates
/// link to it instead, and copying it into each page's context would triple the time to render.
#[derive(Clone, Copy, PartialEq)]
pub enum Linked {
    Repeated,
    Omitted,
}

pub fn site<'a>(
    schemas: &'a PublicSchemas<'a>,
    config: &'a Config,
    hooks: &'a Hooks,
    linked: Linked,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Site, Stopped> {
    let catalog = Catalog::new(schemas, config, diagnostics)?;
    let api_url = config.api_url.as_deref().or(schemas.base_url).unwrap_or(DEFAULT_API_URL).trim_end_matches('/');
    let mut shared = Shared::new(schemas, config, hooks, &catalog, api_url, linked);
    let mut findings = Findings::default();

    let mut worker = Worker::new(&shared, None);
    let (responses, headers) = (worker.common_responses(), worker.common_headers());
    findings.merge(worker.finish());
    (shared.responses, shared.headers) = (responses, headers);

    let positions = (0..catalog.entries.len()).collect();
    let mut sections = each(&shared, positions, &mut findings, |worker, position| {
        let entry = &catalog.entries[position];
        let definition = worker.resource_definition(entry, Audience::Reference);
        shared.section(entry, definition, worker.endpoints())
    });
    add_types(&shared, &mut sections, &mut findings);
    diagnostics.append(&mut findings.diagnostics);

    let api = schemas.api.map(|id| &schemas[id]);
    Ok(Site {
        title: config.title.as_deref().or(api.and_then(|api| api.title)).unwrap_or("API reference").to_owned(),
        description: config.description.as_deref().or(api.and_then(|api| api.description)).map(str::to_owned),
        version: api.and_then(|api| api.place.node.get("version")?.scalar_text()).map(str::to_owned),
        api_url: api_url.to_owned(),
        auth: config.auth.clone(),
        responses: shared.responses.iter().map(Arc::clone).collect(),
        sections,
        pages: catalog.pages.clone(),
        groups: catalog.groups.clone(),
        sources: schemas.sources.clone(),
        files_with_private_parts: schemas.files_with_private_parts.clone(),
    })
}

/// Runs `work` in each of the sections at `positions`.
fn each<'s, 'a, T: Send>(
    shared: &'s Shared<'s, 'a>,
    positions: Vec<usize>,
    findings: &mut Findings,
    work: impl Fn(&mut Worker<'s, 'a>, usize) -> T + Sync,
) -> Vec<T> {
    let run = |position: usize| {
        let mut worker = Worker::new(shared, Some(position));
        (work(&mut worker, position), worker.finish())
    };
    let (results, found): (Vec<_>, Vec<_>) = positions.into_par_iter().map(run).unzip();
    found.into_iter().for_each(|found| findings.merge(found));
    results
}

/// Describes each schema that a field links to. Doing so can link to more.
fn add_types<'s>(shared: &'s Shared<'s, '_>, sections: &mut [Section], findings: &mut Findings) {
    let mut done = BTreeSet::new();
    while !findings.linked.is_empty() {
        let mut due: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for id in std::mem::take(&mut findings.linked).into_iter().filter(|id| done.insert(*id)) {
            due.entry(shared.catalog.home(id).section).or_default().push(id);
        }
        // One worker goes on through a section's own types, so that what it has learnt of them is not lost.
        let described = each(shared, due.keys().copied().collect(), findings, |worker, home| {
            worker.type_definitions(home, &due[&home], &done)
        });
        for (home, definitions) in due.keys().zip(described) {
            for (id, definition) in definitions {
                done.insert(id);
                sections[*home].types.push(definition);
            }
        }
    }
    sections.iter_mut().for_each(|section| section.types.sort_by(|a, b| a.id.cmp(&b.id)));
}
