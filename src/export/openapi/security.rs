//! Writes the security schemes, and the `security` of the document and of each operation.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::json::without_nulls;
use super::parameters::find_header;
use crate::config::{SchemeKind, SchemeOrigin, SecurityScheme};
use crate::markdown::{Relinker, relinked};
use crate::model::{Operation, SecurityRequirement, Site};
use crate::util::text::UniqueNames;

/// The document's security schemes: the configured ones, and those inferred from headers.
pub struct SecuritySchemes<'a> {
    /// The content of `components/securitySchemes`.
    pub definitions: Map<String, Value>,
    /// The key in `definitions` of each configured scheme, by the scheme's name.
    configured_keys: IndexMap<&'a str, String>,
    /// The keys of the schemes that any endpoint accepts unless it says otherwise.
    default_keys: Vec<String>,
    taken_keys: UniqueNames,
}

impl<'a> SecuritySchemes<'a> {
    pub fn new(site: &'a Site, relink: Relinker) -> Self {
        let mut schemes = Self {
            definitions: Map::new(),
            configured_keys: IndexMap::new(),
            default_keys: Vec::new(),
            taken_keys: UniqueNames::default(),
        };

        for documented in &site.security_schemes {
            let scheme = &documented.scheme;
            let key = schemes.add(&scheme.name, scheme_object(scheme, relink));
            if scheme.origin == SchemeOrigin::Configuration {
                schemes.default_keys.push(key.clone());
            }
            schemes.configured_keys.insert(&scheme.name, key);
        }
        schemes
    }

    /// Adds a scheme and returns its key, which is `name` in the characters that OpenAPI allows.
    fn add(&mut self, name: &str, definition: Value) -> String {
        let is_forbidden = |c: char| !c.is_ascii_alphanumeric() && !".-".contains(c);
        let key = self.taken_keys.claim(&name.replace(is_forbidden, "_"), "_");

        self.definitions.insert(key.clone(), definition);
        key
    }

    /// Returns the document's top-level `security`, which accepts any one configured scheme.
    pub fn root_requirements(&self) -> Value {
        if self.is_stated_by_each_operation() {
            return Value::Null;
        }
        self.default_keys
            .iter()
            .map(|key| json!({key: []}))
            .collect()
    }

    /// Whether there are schemes, but none that an operation without `security` accepts. To need no
    /// credentials is then not the same as to say nothing.
    fn is_stated_by_each_operation(&self) -> bool {
        self.default_keys.is_empty() && !self.configured_keys.is_empty()
    }

    /// Returns the `security` of an operation. If nothing is said about its credentials, a scheme
    /// is inferred from its `Authorization` header.
    pub fn requirements_of(&mut self, operation: &Operation) -> Value {
        if let Some(requirements) = &operation.security {
            return requirements
                .iter()
                .map(|requirement| self.requirement_object(requirement))
                .collect();
        }

        let Some(header) = find_header(operation, "authorization") else {
            if self.is_stated_by_each_operation() {
                return Value::Null;
            }
            return json!([]);
        };
        let key = self.infer_scheme(header.value.as_str().unwrap_or_default());
        json!([{key: []}])
    }

    /// Writes a Security Requirement Object: the scopes that are needed, by the key of each scheme.
    fn requirement_object(&self, requirement: &SecurityRequirement) -> Map<String, Value> {
        let mut scopes_by_key = Map::new();
        for scheme in &requirement.schemes {
            if let Some(key) = self.configured_keys.get(scheme.name.as_str()) {
                scopes_by_key.insert(key.clone(), json!(scheme.scopes));
            }
        }
        scopes_by_key
    }

    /// Returns the key of the scheme that fits this value of an `Authorization` header. The scheme
    /// is added unless an equal one exists.
    fn infer_scheme(&mut self, header_value: &str) -> String {
        let first_word = header_value.split(' ').next().unwrap_or_default();
        let (name, definition) = match first_word.to_ascii_lowercase().as_str() {
            "bearer" => ("bearerAuth", json!({"type": "http", "scheme": "bearer"})),
            "basic" => ("basicAuth", json!({"type": "http", "scheme": "basic"})),
            _ => (
                "authorization",
                json!({"type": "apiKey", "in": "header", "name": "Authorization"}),
            ),
        };

        for (key, existing) in &self.definitions {
            if *existing == definition {
                return key.clone();
            }
        }
        self.add(name, definition)
    }
}

/// Writes a Security Scheme Object.
fn scheme_object(scheme: &SecurityScheme, relink: Relinker) -> Value {
    let mut object = match &scheme.kind {
        SchemeKind::Bearer => json!({"type": "http", "scheme": "bearer"}),
        SchemeKind::Basic => json!({"type": "http", "scheme": "basic"}),
        SchemeKind::ApiKey { place, key } => json!({"type": "apiKey", "in": place, "name": key}),
        SchemeKind::Http { scheme } => json!({"type": "http", "scheme": scheme}),
        SchemeKind::OpenIdConnect { url } => {
            json!({"type": "openIdConnect", "openIdConnectUrl": url})
        }
        SchemeKind::MutualTls => json!({"type": "mutualTLS"}),
        SchemeKind::Oauth2 { flows } => {
            json!({"type": "oauth2", "flows": with_scopes(flows.clone())})
        }
    };

    if scheme.kind == SchemeKind::Bearer {
        object["bearerFormat"] = json!(scheme.bearer_format);
    }

    let description = scheme.description.as_deref();
    object["description"] = description.map(|text| relinked(text, relink)).into();
    without_nulls(object)
}

/// Gives each OAuth 2 flow its `scopes`, which OpenAPI requires even if there are none. The device
/// flow came after OpenAPI 3.1, and so becomes an extension.
fn with_scopes(mut flows: Value) -> Value {
    if let Some(flows) = flows.as_object_mut() {
        for flow in flows.values_mut().filter_map(Value::as_object_mut) {
            flow.entry("scopes").or_insert_with(|| json!({}));
        }
        if let Some(flow) = flows.shift_remove("deviceAuthorization") {
            flows.insert("x-deviceAuthorization".to_owned(), flow);
        }
    }
    flows
}
