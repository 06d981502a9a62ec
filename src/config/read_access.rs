//! Reads the entries of `servers` and `[security]`.
//!
//! Their keys may be in snake case or in OpenAPI's camel case: `token_url` is `tokenUrl`.

use serde_json::{Map, Value};

use super::keys::{self, BELONGS_AT_TOP_LEVEL};
use super::read_values::{ReadResult, ValueReader};
use super::{ApiKeyLocation, ApiServer, SchemeKind, SchemeOrigin, SecurityScheme};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Member, Node};
use crate::util::text::{did_you_mean, split_words};
use crate::util::uri;

/// The values that the `type` of a security scheme can have.
pub const SCHEME_TYPES: [&str; 4] = ["bearer", "basic", "api_key", "oauth2"];

/// The keys that an OAuth 2 flow can have.
pub const FLOW_KEYS: [&str; 4] = ["authorizationUrl", "tokenUrl", "refreshUrl", "scopes"];

/// The name of each OAuth 2 flow, with the URLs that the flow requires.
const FLOWS: [(&str, &[&str]); 4] = [
    ("authorizationCode", &["authorizationUrl", "tokenUrl"]),
    ("clientCredentials", &["tokenUrl"]),
    ("implicit", &["authorizationUrl"]),
    ("password", &["tokenUrl"]),
];

impl ValueReader<'_> {
    /// Reads one entry of `servers`: a URL, or a table with `url` and `description`.
    pub fn server(&self, node: &Node) -> ReadResult<ApiServer> {
        if !node.is_object() {
            return Ok(ApiServer {
                url: self.url("servers", node)?,
                ..ApiServer::default()
            });
        }

        self.reject_unknown_keys(node, &["url", "description"])?;
        Ok(ApiServer {
            url: self.url("url", self.required(node, "url")?)?,
            description: self.optional_text(node, "description")?,
            ..ApiServer::default()
        })
    }

    /// Reads one entry of `[security]`.
    pub fn security_scheme(&self, member: &Member) -> ReadResult<SecurityScheme> {
        let table = &member.value;
        self.expect_table(table)?;

        let type_node = self.required(table, "type")?;
        let kind = match self.one_of(type_node, &SCHEME_TYPES)? {
            "bearer" => SchemeKind::Bearer,
            "basic" => SchemeKind::Basic,
            "api_key" => self.api_key(table)?,
            _ => self.oauth2(table)?,
        };

        let known_keys: &[&str] = match kind {
            SchemeKind::ApiKey { .. } => &["type", "description", "in", "name"],
            SchemeKind::Oauth2 { .. } => &["type", "description", "flows"],
            _ => &["type", "description"],
        };
        self.reject_unknown_keys(table, known_keys)?;

        Ok(SecurityScheme {
            name: member.key.to_string(),
            description: self.optional_text(table, "description")?,
            kind,
            bearer_format: None,
            origin: SchemeOrigin::Configuration,
        })
    }

    fn api_key(&self, scheme: &Node) -> ReadResult<SchemeKind> {
        let in_node = self.required(scheme, "in")?;
        let place = match self.one_of(in_node, &["header", "query", "cookie"])? {
            "header" => ApiKeyLocation::Header,
            "query" => ApiKeyLocation::Query,
            _ => ApiKeyLocation::Cookie,
        };

        let name_node = self.required(scheme, "name")?;
        let key = self.text(name_node)?;
        let is_valid = match place {
            ApiKeyLocation::Query => !key.is_empty(),
            ApiKeyLocation::Header | ApiKeyLocation::Cookie => uri::is_http_token(&key),
        };
        if !is_valid {
            return Err(self
                .error(name_node, format!("`{key}` cannot be sent as a name"))
                .help("write one such as \"X-Api-Key\""));
        }
        Ok(SchemeKind::ApiKey { place, key })
    }

    fn oauth2(&self, scheme: &Node) -> ReadResult<SchemeKind> {
        let table = self.required(scheme, "flows")?;
        self.reject_unknown_keys(table, &FLOWS.map(|(name, _)| name))?;

        let mut flows = Map::new();
        for member in self.members(table)? {
            for (name, required_urls) in FLOWS {
                if is_spelling_of(&member.key, name) {
                    flows.insert(name.to_owned(), self.flow(&member.value, required_urls)?);
                }
            }
        }
        Ok(SchemeKind::Oauth2 {
            flows: Value::Object(flows),
        })
    }

    /// Reads one flow, and returns it as OpenAPI writes it.
    fn flow(&self, table: &Node, required_urls: &[&str]) -> ReadResult<Value> {
        self.expect_table(table)?;
        self.reject_unknown_keys(table, &FLOW_KEYS)?;

        let mut flow = Map::new();
        for &key in required_urls {
            let url = self.text(self.required(table, key)?)?;
            flow.insert(key.to_owned(), Value::String(url));
        }
        if let Some(url) = self.optional_text(table, "refreshUrl")? {
            flow.insert("refreshUrl".to_owned(), Value::String(url));
        }

        let mut scopes = Map::new();
        if let Some(node) = get_any_spelling(table, "scopes") {
            for scope in self.members(node)? {
                let description = self.text(&scope.value)?;
                scopes.insert(scope.key.to_string(), Value::String(description));
            }
        }
        flow.insert("scopes".to_owned(), Value::Object(scopes));

        Ok(Value::Object(flow))
    }

    /// Returns the value of `key`, which `table` must have.
    fn required<'n>(&self, table: &'n Node, key: &str) -> ReadResult<&'n Node> {
        get_any_spelling(table, key).ok_or_else(|| {
            self.error(table, format!("`{key}` is missing here"))
                .help(format!("add `{key} = …`"))
        })
    }

    fn optional_text(&self, table: &Node, key: &str) -> ReadResult<Option<String>> {
        match get_any_spelling(table, key) {
            Some(node) => Ok(Some(self.text(node)?)),
            None => Ok(None),
        }
    }

    /// Returns the one of `choices` that `node` spells.
    fn one_of(&self, node: &Node, choices: &[&'static str]) -> ReadResult<&'static str> {
        let text = self.text(node)?;
        if let Some(choice) = choices.iter().find(|choice| is_spelling_of(&text, choice)) {
            return Ok(choice);
        }

        let message = format!("`{text}` is not one of {}", choices.join(", "));
        let hint = did_you_mean(&text, choices.iter().copied());
        Err(self.error(node, message).suggest(hint))
    }

    fn reject_unknown_keys(&self, table: &Node, known_keys: &[&str]) -> ReadResult<()> {
        for member in table.members() {
            if !known_keys
                .iter()
                .any(|key| is_spelling_of(&member.key, key))
            {
                return Err(self.unknown_key(member, known_keys));
            }
        }
        Ok(())
    }

    fn unknown_key(&self, member: &Member, known_keys: &[&str]) -> Diagnostic {
        let hint = if keys::is_top_level(&member.key) {
            BELONGS_AT_TOP_LEVEL.to_owned()
        } else if let Some(hint) = did_you_mean(&member.key, known_keys.iter().copied()) {
            hint
        } else {
            format!("the keys here are {}", known_keys.join(", "))
        };

        let message = format!("unknown configuration key `{}`", member.key);
        Diagnostic::error(Code::Config, message)
            .at(self.document.at(member.key_span))
            .help(hint)
    }
}

fn get_any_spelling<'n>(table: &'n Node, key: &str) -> Option<&'n Node> {
    table
        .members()
        .iter()
        .find(|member| is_spelling_of(&member.key, key))
        .map(|member| &member.value)
}

/// Returns whether two names consist of the same words, whatever their case and separators.
fn is_spelling_of(written: &str, key: &str) -> bool {
    split_words(written) == split_words(key)
}
