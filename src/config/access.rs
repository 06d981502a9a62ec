//! Where the API is, and how a client proves who it is.

use serde::Serialize;
use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Server {
    pub url: String,
    pub description: Option<String>,
}

/// One entry of `[security]`.
#[derive(Clone, Debug, Serialize)]
pub struct SecurityScheme {
    pub name: String,
    pub description: Option<String>,
    #[serde(flatten)]
    pub kind: SchemeKind,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum SchemeKind {
    Bearer,
    Basic,
    ApiKey {
        #[serde(rename = "in")]
        place: KeyPlace,
        /// The name of the header, the query parameter or the cookie.
        key: String,
    },
    /// `flows` are OpenAPI's, with OpenAPI's spelling of each key.
    Oauth2 {
        flows: Value,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum KeyPlace {
    Header,
    Query,
    Cookie,
}

impl SchemeKind {
    /// Its `type` in the configuration, which is also the key of its label.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Bearer => "bearer",
            Self::Basic => "basic",
            Self::ApiKey { .. } => "api_key",
            Self::Oauth2 { .. } => "oauth2",
        }
    }
}
