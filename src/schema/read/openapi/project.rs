//! Joins the OpenAPI documents of a project with each other, and with its hyper-schemas.

use super::document::OpenApiDocument;
use super::shared_schemes::add_schemes;
use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::schema::form::place::Dialect;
use crate::schema::{GroupSpec, Schemas};

/// Adds the resources of `documents` to `schemas`, after those of the hyper-schemas.
///
/// The first document describes the API as a whole, unless hyper-schemas with links do. Each other
/// document is one of the `other_apis`.
pub fn add_documents<'a>(
    schemas: &mut Schemas<'a>,
    documents: Vec<OpenApiDocument<'a>>,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Some(first) = documents.first() else {
        return;
    };
    let mut resources = schemas.resources.iter();
    let has_links = resources.any(|resource| !resource.links.is_empty());
    let first_title = schemas[first.info].title;
    let mut titles = documents.iter().map(|other| schemas[other.info].title);
    let has_several_titles = titles.any(|title| title != first_title);

    for (position, mut document) in documents.into_iter().enumerate() {
        if has_several_titles {
            group_under_title(schemas, &mut document);
        }

        if position == 0 && !has_links {
            schemas.api = Some(document.info);
            schemas.api_spec = document.spec;
        } else {
            give_servers_to_links(&mut document);
            add_schemes(&mut schemas.api_spec, &mut document, config, diagnostics);

            let spec = &mut schemas.api_spec;
            spec.groups.append(&mut document.spec.groups);
            spec.other_apis.push((document.info, document.spec));
        }
        schemas.named.extend(document.named);
        schemas.resources.append(&mut document.resources);
    }
    name_schemas_in_other_files(schemas);
}

/// Makes one group of all the resources of a `document` that has no groups of its own.
fn group_under_title<'a>(schemas: &Schemas<'a>, document: &mut OpenApiDocument<'a>) {
    if document.spec.groups.is_empty()
        && let Some(title) = schemas[document.info].title
    {
        let resources = document.resources.iter().map(|resource| resource.schema);
        document.spec.groups.push(GroupSpec {
            title,
            resources: resources.collect(),
        });
    }
}

/// Gives the servers of `document` to each of its links that has none.
fn give_servers_to_links(document: &mut OpenApiDocument) {
    for resource in &mut document.resources {
        for link in &mut resource.links {
            if link.servers.is_empty() && !link.is_webhook {
                link.servers.clone_from(&document.spec.servers);
            }
        }
    }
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
