//! The form of `servers` and `[security]`.

use serde_json::{Map, Value};

use super::read::{Read, Reader};
use super::{KeyPlace, SchemeKind, SecurityScheme, Server};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Member, Node};
use crate::util::text::{did_you_mean, words};

pub const SCHEME_TYPES: [&str; 4] = ["bearer", "basic", "api_key", "oauth2"];
/// Each flow of OAuth 2 with the addresses that it needs.
const FLOWS: [(&str, &[&str]); 4] = [
    ("authorizationCode", &["authorizationUrl", "tokenUrl"]),
    ("clientCredentials", &["tokenUrl"]),
    ("implicit", &["authorizationUrl"]),
    ("password", &["tokenUrl"]),
];
pub const FLOW_KEYS: [&str; 4] = ["authorizationUrl", "tokenUrl", "refreshUrl", "scopes"];

/// `token_url` and `tokenUrl` are one key.
fn is_spelling_of(written: &str, key: &str) -> bool {
    words(written) == words(key)
}

impl<'a> Reader<'a> {
    pub fn server(&self, node: &Node) -> Read<Server> {
        if !node.is_object() {
            return Ok(Server {
                url: self.url("servers", node)?,
                description: None,
            });
        }
        self.only_keys(node, &["url", "description"])?;
        Ok(Server {
            url: self.url("url", self.needed(node, "url")?)?,
            description: self.optional_text(node, "description")?,
        })
    }

    pub fn scheme(&self, member: &'a Member) -> Read<SecurityScheme> {
        let node = &member.value;
        self.members(node)?;
        let kind = self.needed(node, "type")?;
        let (own_keys, kind): (&[&str], _) = match self.one_of(kind, &SCHEME_TYPES)? {
            "bearer" => (&[], SchemeKind::Bearer),
            "basic" => (&[], SchemeKind::Basic),
            "api_key" => (&["in", "name"], self.api_key(node)?),
            _ => (
                &["flows"],
                SchemeKind::Oauth2 {
                    flows: self.flows(self.needed(node, "flows")?)?,
                },
            ),
        };
        self.only_keys(node, &[&["type", "description"], own_keys].concat())?;
        Ok(SecurityScheme {
            name: member.key.to_string(),
            description: self.optional_text(node, "description")?,
            kind,
        })
    }

    fn api_key(&self, node: &Node) -> Read<SchemeKind> {
        let place = match self.one_of(self.needed(node, "in")?, &["header", "query", "cookie"])? {
            "header" => KeyPlace::Header,
            "query" => KeyPlace::Query,
            _ => KeyPlace::Cookie,
        };
        let name = self.needed(node, "name")?;
        let key = self.text(name)?;
        if key.is_empty() || (place != KeyPlace::Query && !crate::util::uri::is_token(&key)) {
            return Err(self
                .error(name, format!("`{key}` cannot be sent as a name"))
                .help("write one such as \"X-Api-Key\""));
        }
        Ok(SchemeKind::ApiKey { place, key })
    }

    fn flows(&self, node: &'a Node) -> Read<Value> {
        self.only_keys(node, &FLOWS.map(|(name, _)| name))?;
        let mut flows = Map::new();
        for member in self.members(node)? {
            let Some((name, urls)) = FLOWS
                .iter()
                .find(|(name, _)| is_spelling_of(&member.key, name))
            else {
                continue;
            };
            flows.insert((*name).to_owned(), self.flow(&member.value, urls)?);
        }
        Ok(flows.into())
    }

    fn flow(&self, node: &'a Node, urls: &[&str]) -> Read<Value> {
        self.members(node)?;
        self.only_keys(node, &FLOW_KEYS)?;
        let mut flow = Map::new();
        for key in urls
            .iter()
            .chain(get(node, "refreshUrl").map(|_| &"refreshUrl"))
        {
            flow.insert(
                (*key).to_owned(),
                self.text(self.needed(node, key)?)?.into(),
            );
        }
        let scopes = get(node, "scopes").map_or(Ok(&[][..]), |scopes| self.members(scopes))?;
        let scope = |member: &Member| {
            Ok((
                member.key.to_string(),
                Value::from(self.text(&member.value)?),
            ))
        };
        flow.insert(
            "scopes".to_owned(),
            scopes
                .iter()
                .map(scope)
                .collect::<Read<Map<_, _>>>()?
                .into(),
        );
        Ok(flow.into())
    }

    fn needed<'n>(&self, table: &'n Node, key: &str) -> Read<&'n Node> {
        get(table, key).ok_or_else(|| {
            self.error(table, format!("`{key}` is missing here"))
                .help(format!("add `{key} = …`"))
        })
    }

    fn optional_text(&self, table: &Node, key: &str) -> Read<Option<String>> {
        get(table, key).map(|node| self.text(node)).transpose()
    }

    fn one_of(&self, node: &Node, known: &[&'static str]) -> Read<&'static str> {
        let text = self.text(node)?;
        let found = known
            .iter()
            .copied()
            .find(|name| is_spelling_of(&text, name));
        found.ok_or_else(|| {
            self.error(node, format!("`{text}` is not one of {}", known.join(", ")))
                .suggest(did_you_mean(&text, known.iter().copied()))
        })
    }

    fn only_keys(&self, table: &Node, known: &[&str]) -> Read<()> {
        let unknown = table
            .members()
            .iter()
            .find(|member| !known.iter().any(|key| is_spelling_of(&member.key, key)));
        let Some(member) = unknown else { return Ok(()) };
        let error = Diagnostic::error(
            Code::Config,
            format!("unknown configuration key `{}`", member.key),
        )
        .at(self.document.at(member.key_span));
        let at_the_top = super::read::top_level_spellings(&member.key)
            .map(|_| "it belongs at the top level, above the first [table]".to_owned());
        let hint = at_the_top.or_else(|| did_you_mean(&member.key, known.iter().copied()));
        Err(error
            .help(format!("the keys here are {}", known.join(", ")))
            .suggest(hint))
    }
}

fn get<'n>(table: &'n Node, key: &str) -> Option<&'n Node> {
    table
        .members()
        .iter()
        .find(|member| is_spelling_of(&member.key, key))
        .map(|member| &member.value)
}
