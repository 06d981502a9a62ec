//! Builds the `sections` that a template receives, where a section's endpoints have their own pages.
//!
//! Such a section keeps the shape of any other, so that a template which knows nothing of endpoint
//! pages still renders all of the API:
//!
//! - On the section's page, each endpoint is a stub, whose description links to the endpoint's page.
//! - On an endpoint's page, the section has that one endpoint, and no description, object or types.

use bumpalo::Bump;
use serde::Serialize;

use super::page::{PageContent, SitePage};
use crate::markdown::escape_markdown;
use crate::model::{
    Callback, CustomKeywords, Definition, Endpoint, FurtherReading, LifecycleStatus, LinkMap,
    Section, Site,
};
use crate::render::template::TemplateValue;

/// A split section, with the keys of a [`Section`].
#[derive(Serialize)]
struct SectionView<'v, E> {
    id: &'v str,
    schema_id: Option<&'v str>,
    title: &'v str,
    description: Option<&'v str>,
    external_docs: Option<&'v FurtherReading>,
    page: &'v str,
    has_endpoint_pages: bool,
    #[serde(flatten)]
    lifecycle: &'v LifecycleStatus,
    endpoints: Vec<E>,
    definition: &'v Definition,
    types: &'v [Definition],
    link_map: Option<&'v LinkMap>,
    #[serde(flatten)]
    custom: Option<&'v CustomKeywords>,
}

/// What the page of a split section knows of one endpoint.
#[derive(Serialize)]
struct EndpointStub<'v> {
    id: &'v str,
    title: &'v str,
    href: String,
    /// A Markdown link to `href`.
    description: String,
    method: &'v str,
    uri: &'v str,
    is_webhook: bool,
    callback: Option<&'v Callback>,
    #[serde(flatten)]
    lifecycle: &'v LifecycleStatus,
    request: RequestStub<'v>,
}

#[derive(Serialize)]
struct RequestStub<'v> {
    url: &'v str,
}

/// Returns the value of `sections` for `page`.
pub fn template_sections<'d>(page: &SitePage, site: &Site, arena: &'d Bump) -> TemplateValue<'d> {
    if let PageContent::Endpoint(section, endpoint) = page.content {
        let definition = Definition {
            id: section.definition.id.clone(),
            empty: true,
            ..Definition::default()
        };
        let view = bare_view(section, &definition, vec![endpoint]);
        return TemplateValue::of(&vec![view], arena);
    }

    let mut values = Vec::new();
    for section in page.sections(site) {
        if section.has_endpoint_pages {
            values.push(TemplateValue::of(&view_with_stubs(section), arena));
        } else {
            values.push(TemplateValue::of(section, arena));
        }
    }
    TemplateValue::List(arena.alloc_slice_copy(&values))
}

/// Returns a view that has the names and marks of `section`, and none of its content.
fn bare_view<'v, E>(
    section: &'v Section,
    definition: &'v Definition,
    endpoints: Vec<E>,
) -> SectionView<'v, E> {
    SectionView {
        id: &section.id,
        schema_id: section.schema_id.as_deref(),
        title: &section.title,
        description: None,
        external_docs: None,
        page: &section.page,
        has_endpoint_pages: true,
        lifecycle: &section.lifecycle,
        endpoints,
        definition,
        types: &[],
        link_map: None,
        custom: None,
    }
}

fn view_with_stubs(section: &Section) -> SectionView<'_, EndpointStub<'_>> {
    let stubs = section.endpoints.iter().map(stub).collect();
    SectionView {
        description: section.description.as_deref(),
        external_docs: section.external_docs.as_ref(),
        types: &section.types,
        link_map: section.link_map.as_ref(),
        custom: Some(&section.custom),
        ..bare_view(section, &section.definition, stubs)
    }
}

fn stub(endpoint: &Endpoint) -> EndpointStub<'_> {
    let title = escape_markdown(&endpoint.title);
    EndpointStub {
        id: &endpoint.id,
        title: &endpoint.title,
        href: endpoint.path_in_site(),
        description: format!("[{title}](endpoint:{})", endpoint.id),
        method: &endpoint.method,
        uri: &endpoint.uri,
        is_webhook: endpoint.is_webhook,
        callback: endpoint.callback.as_ref(),
        lifecycle: &endpoint.lifecycle,
        request: RequestStub {
            url: &endpoint.request.url,
        },
    }
}
