//! The credentials that operations need.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::parameters::header;
use super::present;
use crate::config::{SchemeKind, SecurityScheme};
use crate::markdown::{Relinker, relinked};
use crate::model::{Operation, Requirement, Site};
use crate::util::text::Names;

pub struct Security<'a> {
    /// The document's `securitySchemes`.
    pub schemes: Map<String, Value>,
    /// The key there of each configured scheme, by its name.
    keys: IndexMap<&'a str, String>,
    names: Names,
}

impl<'a> Security<'a> {
    pub fn new(site: &'a Site, relink: Relinker) -> Self {
        let mut security = Self {
            schemes: Map::new(),
            keys: IndexMap::new(),
            names: Names::default(),
        };
        for scheme in site
            .security_schemes
            .iter()
            .map(|explained| &explained.scheme)
        {
            let key = security.add(&scheme.name, described(scheme, relink));
            security.keys.insert(&scheme.name, key);
        }
        security
    }

    /// Gives the scheme's key, which may hold only some of ASCII.
    fn add(&mut self, name: &str, scheme: Value) -> String {
        let key = self.names.claim(
            &name.replace(
                |c: char| !c.is_ascii_alphanumeric() && !".-".contains(c),
                "_",
            ),
            "_",
        );
        self.schemes.insert(key.clone(), scheme);
        key
    }

    /// The document's `security`.
    pub fn any_scheme(&self) -> Value {
        self.keys.values().map(|key| json!({key: []})).collect()
    }

    /// Where nothing is said of credentials, an `Authorization` header stands for a scheme.
    pub fn of(&mut self, operation: &Operation) -> Value {
        match (&operation.security, header(operation, "authorization")) {
            (Some(ways), _) => ways.iter().map(|way| self.requirement(way)).collect(),
            (None, Some(header)) => {
                json!([{self.scheme_of_header(header.value.as_str().unwrap_or_default()): []}])
            }
            (None, None) => json!([]),
        }
    }

    fn requirement(&self, requirement: &Requirement) -> Map<String, Value> {
        let needed = requirement.schemes.iter();
        needed
            .filter_map(|one| Some((self.keys.get(one.name.as_str())?.clone(), json!(one.scopes))))
            .collect()
    }

    fn scheme_of_header(&mut self, value: &str) -> String {
        let (name, scheme) = match value
            .split(' ')
            .next()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .as_str()
        {
            kind @ ("bearer" | "basic") => (
                format!("{kind}Auth"),
                json!({"type": "http", "scheme": kind}),
            ),
            _ => (
                "authorization".to_owned(),
                json!({"type": "apiKey", "in": "header", "name": "Authorization"}),
            ),
        };
        let known = self
            .schemes
            .iter()
            .find(|(_, known)| **known == scheme)
            .map(|(key, _)| key.clone());
        known.unwrap_or_else(|| self.add(&name, scheme))
    }
}

fn described(scheme: &SecurityScheme, relink: Relinker) -> Value {
    let mut described = match &scheme.kind {
        SchemeKind::Bearer => json!({"type": "http", "scheme": "bearer"}),
        SchemeKind::Basic => json!({"type": "http", "scheme": "basic"}),
        SchemeKind::ApiKey { place, key } => json!({"type": "apiKey", "in": place, "name": key}),
        SchemeKind::Oauth2 { flows } => {
            json!({"type": "oauth2", "flows": with_scopes(flows.clone())})
        }
    };
    described["description"] = scheme
        .description
        .as_deref()
        .map(|text| relinked(text, relink))
        .into();
    present(described)
}

/// OpenAPI wants `scopes` in each flow, even if there are none.
fn with_scopes(mut flows: Value) -> Value {
    for flow in flows
        .as_object_mut()
        .into_iter()
        .flat_map(Map::values_mut)
        .filter_map(Value::as_object_mut)
    {
        flow.entry("scopes").or_insert_with(|| json!({}));
    }
    flows
}
