//! Reads the security schemes of a document, and the `security` of an operation.

use serde_json::{Map, Value, json};

use super::reader::{ApiObject, OpenApiReader};
use crate::config::{ApiKeyLocation, SchemeKind, SchemeOrigin, SecurityScheme};
use crate::diagnostic::Code;
use crate::schema::SecuritySpec;
use crate::schema::read::security::own_security;
use crate::util::uri::is_http_token;

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Reads the `security` of `operation`, or else that of the document if it `may_inherit`.
    pub fn security(
        &mut self,
        operation: ApiObject<'a>,
        may_inherit: bool,
    ) -> Option<SecuritySpec<'a>> {
        let mut holders = operation.layers();
        if may_inherit {
            holders.push(self.root);
        }
        let holder = holders
            .into_iter()
            .find(|holder| holder.get("security").is_some())?;

        let security = own_security(holder);
        if security.is_none() {
            let expected = "a list of maps from the name of a scheme to its scopes";
            self.schemas
                .warn_wrong_form("security", holder.get("security")?, expected);
        }
        security
    }

    pub fn security_schemes(&mut self) -> Vec<SecurityScheme> {
        let root = ApiObject::in_place(self.root);
        let mut entries = self.entries(root, "securityDefinitions");
        if let Some(components) = self.field_object(root, "components") {
            entries.extend(self.entries(components, "securitySchemes"));
        }

        let mut schemes = Vec::new();
        for entry in entries {
            let Some(scheme) = self.object(entry.key, entry.value) else {
                continue;
            };
            if self.is_private(scheme) {
                self.schemas.private_schemes.push(entry.key);
                continue;
            }
            match self.scheme_kind(scheme) {
                Ok(kind) => schemes.push(SecurityScheme {
                    name: entry.key.to_owned(),
                    description: self.text(scheme, "description").map(str::to_owned),
                    kind,
                    bearer_format: self.text(scheme, "bearerFormat").map(str::to_owned),
                    origin: SchemeOrigin::Document,
                }),
                Err(hint) => {
                    let message = format!("the security scheme `{}` is left out", entry.key);
                    self.warn_at(Code::InvalidKeyword, entry.key_location(), message, hint);
                }
            }
        }
        schemes
    }

    /// Reads the `type` of `scheme` with its settings. The error says what is missing.
    fn scheme_kind(&mut self, scheme: ApiObject<'a>) -> Result<SchemeKind, &'static str> {
        let type_name = self.text(scheme, "type").unwrap_or_default();
        match type_name.to_ascii_lowercase().as_str() {
            "basic" => Ok(SchemeKind::Basic),
            "http" => self.http_scheme(scheme),
            "apikey" => self.api_key(scheme),
            "oauth2" => Ok(SchemeKind::Oauth2 {
                flows: self.flows(scheme),
            }),
            "openidconnect" => {
                let url = self.text(scheme, "openIdConnectUrl");
                Ok(SchemeKind::OpenIdConnect {
                    url: url.ok_or("add its `openIdConnectUrl`")?.to_owned(),
                })
            }
            "mutualtls" => Ok(SchemeKind::MutualTls),
            _ => Err("set `type` to `http`, `apiKey`, `oauth2`, `openIdConnect` or `mutualTLS`"),
        }
    }

    fn http_scheme(&mut self, scheme: ApiObject<'a>) -> Result<SchemeKind, &'static str> {
        let name = self
            .text(scheme, "scheme")
            .ok_or("add its `scheme`, such as `bearer`")?;
        match name.to_ascii_lowercase().as_str() {
            "bearer" => Ok(SchemeKind::Bearer),
            "basic" => Ok(SchemeKind::Basic),
            _ if !is_http_token(name) => Err("write its `scheme` as one word, such as `bearer`"),
            _ => Ok(SchemeKind::Http {
                scheme: name.to_owned(),
            }),
        }
    }

    fn api_key(&mut self, scheme: ApiObject<'a>) -> Result<SchemeKind, &'static str> {
        let place = match self.text(scheme, "in") {
            Some("header") => ApiKeyLocation::Header,
            Some("query") => ApiKeyLocation::Query,
            Some("cookie") => ApiKeyLocation::Cookie,
            _ => return Err("set `in` to `header`, `query` or `cookie`"),
        };
        let key = self
            .text(scheme, "name")
            .ok_or("add the `name` under which the key is sent")?;
        if place != ApiKeyLocation::Query && !is_http_token(key) {
            return Err("give it a `name` that a request can have, such as `X-Api-Key`");
        }
        Ok(SchemeKind::ApiKey {
            place,
            key: key.to_owned(),
        })
    }

    /// Returns the flows of an OAuth 2 scheme in the form of OpenAPI 3. Swagger has only one flow,
    /// under another name, and writes it in the scheme itself.
    fn flows(&mut self, scheme: ApiObject<'a>) -> Value {
        let mut flows = Map::new();
        if let Some(swagger_name) = self.text(scheme, "flow") {
            let name = match swagger_name {
                "application" => "clientCredentials",
                "accessCode" => "authorizationCode",
                other => other,
            };
            flows.insert(name.to_owned(), self.flow(scheme));
        }

        for entry in self.entries(scheme, "flows") {
            // OpenAPI 3.1 has no such flow, so the export writes it as an extension.
            let name = match entry.key {
                "x-deviceAuthorization" => "deviceAuthorization",
                other => other,
            };
            if !name.starts_with("x-")
                && let Some(flow) = self.object(entry.key, entry.value)
                && !self.is_private(flow)
            {
                flows.insert(name.to_owned(), self.flow(flow));
            }
        }
        Value::Object(flows)
    }

    fn flow(&mut self, flow: ApiObject<'a>) -> Value {
        let mut fields = Map::new();
        for key in [
            "authorizationUrl",
            "deviceAuthorizationUrl",
            "tokenUrl",
            "refreshUrl",
        ] {
            if let Some(url) = self.text(flow, key) {
                fields.insert(key.to_owned(), json!(url));
            }
        }

        let mut scopes = Map::new();
        for scope in self.entries(flow, "scopes") {
            let description = scope.value.node.scalar_text().unwrap_or_default();
            scopes.insert(scope.key.to_owned(), json!(description));
        }
        fields.insert("scopes".to_owned(), Value::Object(scopes));
        Value::Object(fields)
    }
}
