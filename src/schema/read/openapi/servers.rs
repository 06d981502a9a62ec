//! Reads the servers of a document, of a path or of an operation.

use super::inventory::ListedOperation;
use super::reader::{ApiObject, OpenApiReader};
use super::vocabulary::SERVER_FIELDS;
use crate::diagnostic::Code;
use crate::schema::{ServerSpec, ServerVariableSpec, SourcePlace};

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Returns the servers of the document. One that lists none is served from `/`.
    pub fn document_servers(&mut self) -> Vec<ServerSpec<'a>> {
        let root = ApiObject::in_place(self.root);
        let mut servers = if self.is_swagger {
            let schemes = self.texts(root, "schemes");
            self.swagger_servers(schemes)
        } else {
            self.listed_servers(root)
        };

        if servers.is_empty() {
            servers.push(ServerSpec {
                place: self.root,
                url: "/".to_owned(),
                description: None,
                variables: Vec::new(),
            });
        }
        servers
    }

    /// Returns the servers that an operation or its path has in place of the document's.
    pub fn operation_servers(&mut self, listed: &ListedOperation<'a>) -> Vec<ServerSpec<'a>> {
        if self.is_swagger {
            let schemes = self.texts(listed.operation, "schemes");
            let usual_schemes = self.texts(ApiObject::in_place(self.root), "schemes");
            if schemes.is_empty() || schemes == usual_schemes {
                return Vec::new();
            }
            return self.swagger_servers(schemes);
        }

        let own = self.listed_servers(listed.operation);
        if own.is_empty() {
            self.listed_servers(listed.path_item)
        } else {
            own
        }
    }

    /// Reads the `servers` of `holder`, without the private ones.
    fn listed_servers(&mut self, holder: ApiObject<'a>) -> Vec<ServerSpec<'a>> {
        let mut servers = Vec::new();
        for written in self.list(holder, "servers") {
            servers.extend(self.server(written));
        }
        servers
    }

    fn server(&mut self, written: SourcePlace<'a>) -> Option<ServerSpec<'a>> {
        let server = self.object("servers", written)?;
        if self.is_private(server) {
            return None;
        }
        self.check_fields(server, SERVER_FIELDS);

        let Some(url) = server.get("url").and_then(|url| url.node.as_str()) else {
            let message = "this server has no `url`, and is left out";
            let hint = "add one, such as `https://api.example.com/v1`";
            self.warn_at(Code::InvalidKeyword, written.location(), message, hint);
            return None;
        };
        Some(ServerSpec {
            place: server.target,
            url: url.trim().to_owned(),
            description: self
                .text(server, "description")
                .or(self.text(server, "name")),
            variables: self.server_variables(server),
        })
    }

    fn server_variables(&mut self, server: ApiObject<'a>) -> Vec<ServerVariableSpec<'a>> {
        let mut variables = Vec::new();
        for entry in self.entries(server, "variables") {
            let Some(variable) = self.object(entry.key, entry.value) else {
                continue;
            };
            variables.push(ServerVariableSpec {
                name: entry.key,
                description: self.text(variable, "description"),
                // An empty default is a value too, as for an optional prefix of a host.
                default: variable
                    .get("default")
                    .and_then(|value| value.node.scalar_text()),
                choices: self.texts(variable, "enum"),
            });
        }
        variables
    }

    /// Returns a server for each of `schemes`, from Swagger's `host` and `basePath`.
    fn swagger_servers(&mut self, mut schemes: Vec<&'a str>) -> Vec<ServerSpec<'a>> {
        let root = ApiObject::in_place(self.root);
        let base_path = self
            .text(root, "basePath")
            .unwrap_or_default()
            .trim_matches('/');

        let mut urls = Vec::new();
        match self.text(root, "host") {
            None if base_path.is_empty() => {}
            None => urls.push(format!("/{base_path}")),
            // A host should have no scheme, but many have one.
            Some(host) if host.contains("://") => {
                urls.push(format!("{}/{base_path}", host.trim_end_matches('/')));
            }
            Some(host) => {
                if schemes.is_empty() {
                    schemes.push("https");
                }
                schemes.sort_by_key(|scheme| *scheme != "https");
                for scheme in schemes {
                    urls.push(format!(
                        "{scheme}://{}/{base_path}",
                        host.trim_end_matches('/')
                    ));
                }
            }
        }

        let place = root
            .get("host")
            .or(root.get("basePath"))
            .unwrap_or(self.root);
        let servers = urls.into_iter().map(|url| ServerSpec {
            place,
            url: url.trim_end_matches('/').to_owned(),
            description: None,
            variables: Vec::new(),
        });
        servers.collect()
    }
}
