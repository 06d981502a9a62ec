//! The types of the `servers` and `[security]` settings. The site model holds them as they are.

use serde::Serialize;
use serde_json::Value;

/// One entry of `servers`: a base URL of the API.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ApiServer {
    pub url: String,
    pub description: Option<String>,
}

/// One entry of `[security]`: a way for a client to authenticate.
#[derive(Clone, Debug, Serialize)]
pub struct SecurityScheme {
    pub name: String,
    pub description: Option<String>,
    #[serde(flatten)]
    pub kind: SchemeKind,
}

/// The `type` of a security scheme, with the settings that belong to that type.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum SchemeKind {
    Bearer,
    Basic,
    ApiKey {
        #[serde(rename = "in")]
        place: ApiKeyLocation,
        /// The name of the header, the query parameter or the cookie.
        key: String,
    },
    Oauth2 {
        /// An OAuth Flows Object of OpenAPI, with OpenAPI's spelling of each key.
        flows: Value,
    },
    /// An authentication scheme of HTTP other than `Bearer` and `Basic`, such as `Digest`.
    Http {
        scheme: String,
    },
    OpenIdConnect {
        /// The URL of the provider's discovery document.
        url: String,
    },
    /// The client shows a TLS certificate, and the request itself carries nothing.
    MutualTls,
}

/// The part of a request that carries an API key.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ApiKeyLocation {
    Header,
    Query,
    Cookie,
}

impl SchemeKind {
    /// Returns the scheme's `type` in the configuration, which is also the key of its label.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Bearer => "bearer",
            Self::Basic => "basic",
            Self::ApiKey { .. } => "api_key",
            Self::Oauth2 { .. } => "oauth2",
            Self::Http { .. } => "http",
            Self::OpenIdConnect { .. } => "open_id_connect",
            Self::MutualTls => "mutual_tls",
        }
    }
}
