//! Joins the OpenAPI documents of a project with each other, and with its hyper-schemas.

use super::document::OpenApiDocument;
use crate::schema::form::place::Dialect;
use crate::schema::{Schemas, ServerSpec};

/// Adds the resources of `documents` to `schemas`, after those of the hyper-schemas.
///
/// The first document describes the API as a whole, unless hyper-schemas with links do.
pub fn add_documents<'a>(schemas: &mut Schemas<'a>, documents: Vec<OpenApiDocument<'a>>) {
    if documents.is_empty() {
        return;
    }
    let mut resources = schemas.resources.iter();
    let has_links = resources.any(|resource| !resource.links.is_empty());

    for (position, mut document) in documents.into_iter().enumerate() {
        schemas.named.extend(document.named);
        if position == 0 && !has_links {
            schemas.api = Some(document.info);
            schemas.api_spec = document.spec;
            schemas.resources.append(&mut document.resources);
            continue;
        }

        let spec = &mut schemas.api_spec;
        if !have_same_urls(&spec.servers, &document.spec.servers) {
            let links = document
                .resources
                .iter_mut()
                .flat_map(|resource| &mut resource.links);
            for link in links.filter(|link| link.servers.is_empty() && !link.is_webhook) {
                link.servers.clone_from(&document.spec.servers);
            }
        }
        for scheme in document.spec.security_schemes {
            if spec
                .security_schemes
                .iter()
                .all(|known| known.name != scheme.name)
            {
                spec.security_schemes.push(scheme);
            }
        }
        spec.groups.extend(document.spec.groups);
        schemas.resources.append(&mut document.resources);
    }
    name_schemas_in_other_files(schemas);
}

fn have_same_urls(first: &[ServerSpec], second: &[ServerSpec]) -> bool {
    let first_urls = first.iter().map(|server| &server.url);
    first_urls.eq(second.iter().map(|server| &server.url))
}

/// Names each schema that stands alone in a file, or under a key of one, after that file or key.
/// A document that is split over many files has its named schemas there, and not in `components`.
fn name_schemas_in_other_files(schemas: &mut Schemas) {
    for id in schemas.ids() {
        let Some(target) = schemas[id].target() else {
            continue;
        };
        let schema = &schemas[target];
        let is_written_reference = !schemas[id].is_synthetic;
        if is_written_reference
            && schema.place.dialect == Dialect::OpenApi
            && schema.parent.is_none()
        {
            let name = schema.place.name;
            schemas.named.entry(target).or_insert(name);
        }
    }
}
