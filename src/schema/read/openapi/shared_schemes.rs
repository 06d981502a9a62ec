//! Joins the security schemes of several documents, which share one set of names.

use serde_json::Value;

use super::document::OpenApiDocument;
use crate::config::{Config, SchemeKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::schema::{ApiSpec, SourcePlace};

/// Moves the schemes of `document` to `spec`. One that contradicts an earlier scheme of its name is
/// left out, with a warning, unless the configuration overrides both.
pub fn add_schemes(
    spec: &mut ApiSpec,
    document: &mut OpenApiDocument,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for scheme in std::mem::take(&mut document.spec.security_schemes) {
        let mut known_schemes = spec.security_schemes.iter_mut();
        let Some(known) = known_schemes.find(|known| known.name == scheme.name) else {
            spec.security_schemes.push(scheme);
            continue;
        };

        if without_scopes(&known.kind) == without_scopes(&scheme.kind) {
            add_scopes(&mut known.kind, &scheme.kind);
            add_description(&mut known.description, scheme.description);
        } else if config.security.iter().all(|own| own.name != scheme.name) {
            diagnostics.push(clash_warning(document.root, &scheme.name));
            remove_uses(document, &scheme.name);
        }
    }
}

fn without_scopes(kind: &SchemeKind) -> SchemeKind {
    let mut kind = kind.clone();
    if let SchemeKind::Oauth2 { flows } = &mut kind
        && let Some(flows) = flows.as_object_mut()
    {
        for flow in flows.values_mut().filter_map(Value::as_object_mut) {
            flow.remove("scopes");
        }
    }
    kind
}

/// Gives each flow of `known` the scopes that the same flow has in `other`.
fn add_scopes(known: &mut SchemeKind, other: &SchemeKind) {
    if let SchemeKind::Oauth2 { flows } = known
        && let SchemeKind::Oauth2 { flows: other_flows } = other
        && let Some(flows) = flows.as_object_mut()
    {
        for (name, flow) in flows {
            if let Some(Value::Object(scopes)) = flow.get_mut("scopes")
                && let Value::Object(other_scopes) = &other_flows[name]["scopes"]
            {
                for (scope, description) in other_scopes {
                    scopes.entry(scope).or_insert_with(|| description.clone());
                }
            }
        }
    }
}

fn add_description(known: &mut Option<String>, other: Option<String>) {
    let Some(other) = other else {
        return;
    };
    match known {
        Some(text) if text.contains(&other) => {}
        Some(text) => *text = format!("{text}\n\n{other}"),
        None => *known = Some(other),
    }
}

/// Removes each way to authenticate that needs the scheme `name` from the links of `document`.
fn remove_uses(document: &mut OpenApiDocument, name: &str) {
    let resources = document.resources.iter_mut();
    for link in resources.flat_map(|resource| &mut resource.links) {
        if let Some(security) = &mut link.security
            && !security.alternatives.is_empty()
        {
            let alternatives = &mut security.alternatives;
            alternatives.retain(|schemes| schemes.iter().all(|(needed, _)| *needed != name));

            // An empty list would claim that the link needs no credentials.
            if alternatives.is_empty() {
                link.security = None;
            }
        }
    }
}

fn clash_warning(root: SourcePlace, name: &str) -> Diagnostic {
    let schemes = match root.get("components") {
        Some(components) => components.get("securitySchemes"),
        None => root.get("securityDefinitions"),
    };
    let message = format!(
        "an earlier document defines the security scheme `{name}` in another way, so this one is left out"
    );
    Diagnostic::warning(Code::DuplicateKey, message)
        .at(schemes.unwrap_or(root).location_of(name))
        .help("rename one of the two, or give each document a site of its own under `packages`")
}
