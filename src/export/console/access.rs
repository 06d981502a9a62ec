//! Describes what the reader sets once for all endpoints: the server and the credentials.
//! `themes/default/console/try-it-access.js` declares the same types.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value;

use super::ConsoleCall;
use super::credentials::ApiCredential;
use crate::config::{ApiServer, SchemeKind};
use crate::model::Site;

/// The flows of OAuth 2 by which the console can sign in, as OpenAPI spells them.
const AUTHORIZATION_CODE: &str = "authorizationCode";
const CLIENT_CREDENTIALS: &str = "clientCredentials";
/// Every page's data repeats the scopes on offer, so a flow with more than this offers none.
/// The reader can still type any scope.
const MAX_OFFERED_SCOPES: usize = 40;

/// The servers and the credentials of the whole API.
#[derive(Serialize)]
pub struct ApiAccess<'d> {
    /// The server that the overview lets the reader change.
    main: Option<CallServer>,
    /// Each credential that some endpoint accepts, by its name.
    credentials: IndexMap<&'d str, ApiCredential<'d>>,
    flows: Vec<SignInFlow<'d>>,
}

/// The keys of a [`ConsoleCall`] that say where it goes.
#[derive(Serialize)]
struct CallServer {
    server: String,
    is_on_the_api: bool,
    servers: Vec<ApiServer>,
}

/// One way to get a token from an OAuth 2 provider.
#[derive(Serialize)]
struct SignInFlow<'d> {
    /// The name of the security scheme.
    scheme: &'d str,
    /// Only the authorization code flow has this URL.
    authorization_url: Option<&'d str>,
    token_url: &'d str,
    scopes: Vec<&'d str>,
}

impl<'d> ApiAccess<'d> {
    pub fn new(site: &'d Site) -> Self {
        let mut flows = Vec::new();
        for documented in &site.security_schemes {
            let scheme = &documented.scheme;
            if let SchemeKind::Oauth2 { flows: written } = &scheme.kind {
                flows.extend(sign_in_flow(&scheme.name, written, AUTHORIZATION_CODE));
                flows.extend(sign_in_flow(&scheme.name, written, CLIENT_CREDENTIALS));
            }
        }
        Self {
            main: None,
            credentials: IndexMap::new(),
            flows,
        }
    }

    /// Adds the credentials of `call`. The main server is the API's own, or else that of the first call.
    pub fn add(&mut self, call: &ConsoleCall<'d>) {
        let has_main_server = match &self.main {
            Some(main) => main.is_on_the_api || !call.is_on_the_api,
            None => false,
        };
        if !has_main_server {
            self.main = Some(CallServer {
                server: call.server.clone(),
                is_on_the_api: call.is_on_the_api,
                servers: call.servers.clone(),
            });
        }

        for credential in call.credentials.iter().flatten() {
            self.credentials
                .entry(credential.name)
                .or_insert_with(|| credential.without_scopes());
        }
    }
}

/// Describes the flow `name` among `flows`, if it is there and has the URLs that it needs.
fn sign_in_flow<'d>(scheme: &'d str, flows: &'d Value, name: &str) -> Option<SignInFlow<'d>> {
    let flow = flows.get(name)?;
    let authorization_url = match name {
        AUTHORIZATION_CODE => Some(stated_url(flow, "authorizationUrl")?),
        _ => None,
    };

    let mut scopes = Vec::new();
    if let Some(Value::Object(described)) = flow.get("scopes")
        && described.len() <= MAX_OFFERED_SCOPES
    {
        scopes.extend(described.keys().map(String::as_str));
    }

    Some(SignInFlow {
        scheme,
        authorization_url,
        token_url: stated_url(flow, "tokenUrl")?,
        scopes,
    })
}

fn stated_url<'d>(flow: &'d Value, key: &str) -> Option<&'d str> {
    let url = flow.get(key)?.as_str()?.trim();
    if url.is_empty() { None } else { Some(url) }
}
