//! The types of the `servers` and `[security]` settings. The site model holds them as they are.

use serde::Serialize;
use serde_json::Value;

/// One entry of `servers`: a base URL of the API.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct ApiServer {
    /// The absolute URL that examples call.
    pub url: String,
    pub description: Option<String>,
    /// The URL that readers see, where that is not `url`. It may be relative, or have variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub template: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<ServerVariable>,
    /// Nobody has said which host this is, so the one in `url` only stands in for it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_relative: bool,
    /// What `url` becomes with the other `choices` of the variables.
    #[serde(skip)]
    pub other_urls: Vec<String>,
}

impl ApiServer {
    /// Returns the URL as readers see it.
    pub fn shown_url(&self) -> &str {
        self.template.as_deref().unwrap_or(&self.url)
    }

    /// Returns each URL at which the server is known to answer.
    pub fn urls(&self) -> impl Iterator<Item = &str> {
        let urls = std::iter::once(&self.url).chain(&self.other_urls);
        urls.map(String::as_str)
    }
}

/// A part of a server's URL that the client chooses.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ServerVariable {
    pub name: String,
    pub description: Option<String>,
    pub default: Option<String>,
    /// The allowed values. Any value is allowed if the list is empty.
    pub choices: Vec<String>,
}

/// One entry of `[security]`: a way for a client to authenticate.
#[derive(Clone, Debug, Serialize)]
pub struct SecurityScheme {
    pub name: String,
    pub description: Option<String>,
    #[serde(flatten)]
    pub kind: SchemeKind,
    /// What a bearer token looks like, such as `JWT`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bearer_format: Option<String>,
    #[serde(skip)]
    pub origin: SchemeOrigin,
}

/// Where a security scheme is defined, which decides whether a link without `security` accepts it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SchemeOrigin {
    Configuration,
    /// The author's files define it, and say which links need it.
    Document,
    /// The configuration overrides the definition in the author's files.
    Both,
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
