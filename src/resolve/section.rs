//! Resolves one resource as a section of the site.

use std::sync::Arc;

use rayon::prelude::*;

use super::catalog::{PlannedEndpoint, SectionEntry};
use super::context::Context;
use super::endpoint::{EndpointDefaults, endpoint};
use super::fields::FieldDescriber;
use super::further_reading::further_reading;
use super::lifecycle::lifecycle;
use super::responses::ResponseDescriber;
use super::{custom, inlined_schema};
use crate::example::Audience;
use crate::model::{
    CustomKeywords, Definition, Endpoint, LifecycleStatus, LinkedDefinitions, Section,
};
use crate::util::parallel::par_iter_unbatched;

/// How many endpoints one task resolves, in a section whose endpoints have their own pages.
const ENDPOINTS_PER_TASK: usize = 16;

/// Resolves the section of `entry`. Its `types` and its `link_map` depend on the other sections,
/// and are added later.
pub fn section(context: &Context, entry: &SectionEntry, defaults: &EndpointDefaults) -> Section {
    let fields = FieldDescriber::new(context);
    let definition = fields.resource_definition(entry, Audience::Reference);
    if entry.holds_only_types {
        return section_of_types(entry, definition);
    }

    let endpoints = if entry.has_endpoint_pages && entry.endpoints.len() > ENDPOINTS_PER_TASK {
        endpoints_in_parallel(context, entry, defaults)
    } else {
        endpoints(context, &fields, &entry.endpoints, defaults)
    };

    let id = entry.resource.schema;
    let schema = context.graph.get(id);
    let merged = context.graph.merge(&[id]);
    // A schema that describes a value has the link among the notes of its definition.
    let external_docs = if entry.resource.is_index {
        schema.external_docs().and_then(further_reading)
    } else {
        None
    };
    Section {
        id: entry.id.clone(),
        schema_id: schema.place.id().map(str::to_owned),
        key: schema.resource_key().to_owned(),
        title: entry.title.clone(),
        description: merged
            .annotation(|schema| schema.description)
            .map(str::to_owned),
        external_docs,
        page: entry.page.clone(),
        has_endpoint_pages: entry.has_endpoint_pages,
        lifecycle: lifecycle(&merged.marks()),
        endpoints,
        definition,
        types: Vec::new(),
        link_map: None,
        custom: custom_keywords(context, entry),
        is_tag: schema.is_synthetic,
        schema: id,
    }
}

/// Resolves `planned` in order, so that a response can refer to an earlier one with the same fields.
fn endpoints<'a>(
    context: &'a Context<'a>,
    fields: &'a FieldDescriber<'a>,
    planned: &[PlannedEndpoint<'a>],
    defaults: &'a EndpointDefaults,
) -> Vec<Endpoint> {
    let mut responses = ResponseDescriber::new(context, fields, &defaults.responses);
    let mut endpoints = Vec::with_capacity(planned.len());
    for one in planned {
        if context.project.is_too_large() {
            break;
        }
        endpoints.push(endpoint(context, fields, &mut responses, one, defaults));
    }
    endpoints
}

/// Resolves the endpoints of a long section in runs, each in a context of its own. One core would
/// otherwise work on that section long after the others have finished.
fn endpoints_in_parallel(
    context: &Context,
    entry: &SectionEntry,
    defaults: &EndpointDefaults,
) -> Vec<Endpoint> {
    let project = context.project;
    let runs: Vec<_> = par_iter_unbatched(entry.endpoints.par_chunks(ENDPOINTS_PER_TASK))
        .map(|planned| {
            Context::run(project, Some(entry), |context| {
                endpoints(context, &FieldDescriber::new(context), planned, defaults)
            })
        })
        .collect();

    let mut all = Vec::with_capacity(entry.endpoints.len());
    for (resolved, findings) in runs {
        all.extend(resolved);
        context.add_findings(findings);
    }
    all
}

/// Returns a section that has nothing but a title, until its types are added.
fn section_of_types(entry: &SectionEntry, definition: Arc<Definition>) -> Section {
    Section {
        id: entry.id.clone(),
        schema_id: None,
        key: entry.id.clone(),
        title: entry.title.clone(),
        description: None,
        page: entry.page.clone(),
        has_endpoint_pages: false,
        lifecycle: LifecycleStatus::default(),
        endpoints: Vec::new(),
        definition,
        types: Vec::new(),
        link_map: None,
        custom: CustomKeywords::default(),
        external_docs: None,
        is_tag: false,
        schema: entry.resource.schema,
    }
}

/// The author's own keywords, and the inlined schema if a template may read it.
fn custom_keywords(context: &Context, entry: &SectionEntry) -> CustomKeywords {
    let project = context.project;
    let mut custom = custom::of_section(context.graph.get(entry.resource.schema).place.node);

    // Only a user's template can read the inlined schema, and linked responses are repeated only
    // where there is such a template.
    if project.config.in_package_json && project.linked == LinkedDefinitions::Repeated {
        custom
            .values
            .extend(inlined_schema::section_keys(context.graph, entry.resource));
    }
    custom
}
