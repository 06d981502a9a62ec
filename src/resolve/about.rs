//! Describes what the API, and each further API of the project, says of itself.

use pulldown_cmark::Event;

use super::further_reading::{further_reading, markdown_link, safe_url};
use super::project::ProjectContext;
use super::security::scheme_anchor;
use crate::markdown::{escape_markdown, parse_events};
use crate::model::{ApiAbout, ApiContact, ApiFact, ApiLicense, OtherApi};
use crate::schema::{ApiSpec, Schema};

/// The starts of the tags that ask Redoc to list the security schemes.
const SCHEME_PLACEHOLDERS: [&str; 2] = ["<SecurityDefinitions", "<security-definitions"];

/// Describes the summary, the owner and the terms in `spec`.
pub fn about(spec: &ApiSpec) -> ApiAbout {
    let contact = spec.contact.map(|contact| ApiContact {
        name: contact.name.map(str::to_owned),
        url: contact.url.and_then(safe_url),
        email: contact.email.map(str::to_owned),
    });
    let license = spec.license.map(|license| ApiLicense {
        name: license.name.to_owned(),
        url: license.url.and_then(safe_url),
        identifier: license.identifier.map(str::to_owned),
    });
    let terms_of_service = match spec.terms_of_service {
        Some(terms) if is_a_sentence(terms) => Some(terms.to_owned()),
        terms => terms.and_then(safe_url),
    };

    let mut about = ApiAbout {
        summary: spec.summary.map(str::to_owned),
        facts: Vec::new(),
        contact,
        license,
        terms_of_service,
        external_docs: spec.external_docs.and_then(further_reading),
    };
    about.facts = facts(&about);
    about
}

/// The terms of service should be a URL, but many authors write the terms themselves.
fn is_a_sentence(terms: &str) -> bool {
    terms.trim().contains(' ')
}

fn facts(about: &ApiAbout) -> Vec<ApiFact> {
    let contact = about.contact.as_ref().and_then(contact_text);
    let license = about.license.as_ref().and_then(license_text);
    let terms = match about.terms_of_service.as_deref() {
        Some(terms) if is_a_sentence(terms) => markdown_link(Some(terms), None),
        url => markdown_link(None, url),
    };
    let docs = about.external_docs.as_ref().map(|docs| docs.text.clone());

    let mut facts = Vec::new();
    for (label, text) in [
        ("contact", contact),
        ("license", license),
        ("terms_of_service", terms),
        ("further_reading", docs),
    ] {
        if let Some(text) = text {
            facts.push(ApiFact { label, text });
        }
    }
    facts
}

fn contact_text(contact: &ApiContact) -> Option<String> {
    let mut parts = Vec::new();
    parts.extend(markdown_link(
        contact.name.as_deref(),
        contact.url.as_deref(),
    ));
    if let Some(email) = &contact.email {
        let address = email.trim().trim_start_matches("mailto:");
        let url = format!("mailto:{address}");
        parts.extend(markdown_link(Some(address), Some(&url)));
    }

    if parts.is_empty() {
        return None;
    }
    Some(parts.join(" · "))
}

fn license_text(license: &ApiLicense) -> Option<String> {
    let name = match &license.identifier {
        Some(identifier) if *identifier != license.name => {
            format!("{} ({identifier})", license.name)
        }
        _ => license.name.clone(),
    };
    markdown_link(Some(&name), license.url.as_deref())
}

/// Returns the `version` of the API that `root` describes.
pub fn version(root: &Schema) -> Option<String> {
    let version = root.place.node.get("version")?.scalar_text();
    version.map(str::to_owned)
}

/// Describes each further API of the project, unless it only repeats what the main one says.
pub fn other_apis(project: &ProjectContext, main_about: &ApiAbout) -> Vec<OtherApi> {
    let schemas = project.schemas;
    let main = schemas.api.map(|id| &schemas[id]);

    let mut apis = Vec::new();
    for (id, spec) in &schemas.api_spec.other_apis {
        let info = &schemas[*id];
        let about = about(spec);
        let is_repeated = main.is_some_and(|main| has_same_words(main, info))
            && about.summary == main_about.summary
            && about.facts == main_about.facts;
        if is_repeated || info.is_withheld() {
            continue;
        }

        apis.push(OtherApi {
            id: format!("_api-{}", apis.len() + 1),
            title: info.title.unwrap_or(info.place.file()).to_owned(),
            description: info
                .description
                .map(|text| with_scheme_links(project, text)),
            version: version(info),
            about,
        });
    }
    apis
}

fn has_same_words(a: &Schema, b: &Schema) -> bool {
    a.title == b.title && a.description == b.description && version(a) == version(b)
}

/// Returns `description` with a list of links to the security schemes in place of each
/// `<SecurityDefinitions />`.
pub fn with_scheme_links(project: &ProjectContext, description: &str) -> String {
    if !SCHEME_PLACEHOLDERS
        .iter()
        .any(|tag| description.contains(tag))
    {
        return description.to_owned();
    }

    let mut text = String::new();
    let mut copied = 0;
    for (event, range) in parse_events(description) {
        if let Event::Html(html) | Event::InlineHtml(html) = event
            && is_scheme_placeholder(&html)
            && let Some(before) = description.get(copied..range.start)
        {
            text += before;
            text += &scheme_links(project);
            copied = range.end;
        }
    }
    text + description.get(copied..).unwrap_or_default()
}

fn is_scheme_placeholder(html: &str) -> bool {
    let tag = html.trim();
    tag.ends_with('>')
        && SCHEME_PLACEHOLDERS
            .iter()
            .any(|start| tag.starts_with(start))
}

fn scheme_links(project: &ProjectContext) -> String {
    let mut list = String::from("\n");
    for scheme in project.security_schemes {
        let name = escape_markdown(&scheme.name);
        let kind = escape_markdown(project.labels.get(scheme.kind.name()));
        list += &format!("- [{name}](#{}): {kind}\n", scheme_anchor(&scheme.name));
    }
    list + "\n"
}
