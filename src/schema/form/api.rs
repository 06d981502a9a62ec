//! What the author's files say about the API as a whole, beyond its title and description.

use crate::config::{SchemeOrigin, SecurityScheme};
use crate::schema::{SchemaId, SourcePlace};

/// The servers, the security schemes and the owner of the API. The configuration overrides them.
#[derive(Debug, Default)]
pub struct ApiSpec<'a> {
    /// One sentence on the API, which comes before its description.
    pub summary: Option<&'a str>,
    /// The main server comes first.
    pub servers: Vec<ServerSpec<'a>>,
    pub security_schemes: Vec<SecurityScheme>,
    /// The groups of resources in the navigation.
    pub groups: Vec<GroupSpec<'a>>,
    pub contact: Option<ContactSpec<'a>>,
    pub license: Option<LicenseSpec<'a>>,
    pub terms_of_service: Option<&'a str>,
    pub external_docs: Option<ExternalDocs<'a>>,
    /// Each further API that the project documents: the schema with its title and description,
    /// and what else it says of itself. Its schemes and groups are among those above.
    pub other_apis: Vec<(SchemaId, ApiSpec<'a>)>,
}

impl ApiSpec<'_> {
    /// Returns the `configured` schemes, and then those of the author's files that have another name.
    pub fn all_security_schemes(&self, configured: &[SecurityScheme]) -> Vec<SecurityScheme> {
        let mut schemes = configured.to_vec();
        for written in &self.security_schemes {
            match configured.iter().position(|own| own.name == written.name) {
                Some(position) => schemes[position].origin = SchemeOrigin::Both,
                None => schemes.push(written.clone()),
            }
        }
        schemes
    }
}

/// A URL at which the API, or one link, is served.
#[derive(Clone, Debug)]
pub struct ServerSpec<'a> {
    pub place: SourcePlace<'a>,
    /// The URL as written. It may be relative, and may hold a `{name}` for each of `variables`.
    pub url: String,
    pub description: Option<&'a str>,
    pub variables: Vec<ServerVariableSpec<'a>>,
}

/// A part of a server's URL that the client chooses.
#[derive(Clone, Debug)]
pub struct ServerVariableSpec<'a> {
    pub name: &'a str,
    pub description: Option<&'a str>,
    pub default: Option<&'a str>,
    /// The allowed values. Any value is allowed if the list is empty.
    pub choices: Vec<&'a str>,
}

/// Several resources under one heading of the navigation.
#[derive(Clone, Debug)]
pub struct GroupSpec<'a> {
    pub title: &'a str,
    /// The `schema` of each resource. The resource may have been removed as private.
    pub resources: Vec<SchemaId>,
}

/// Whom to ask about the API.
#[derive(Clone, Copy, Debug)]
pub struct ContactSpec<'a> {
    pub name: Option<&'a str>,
    pub url: Option<&'a str>,
    pub email: Option<&'a str>,
}

/// The licence of the API.
#[derive(Clone, Copy, Debug)]
pub struct LicenseSpec<'a> {
    pub name: &'a str,
    pub url: Option<&'a str>,
    /// An SPDX expression, such as `MIT`.
    pub identifier: Option<&'a str>,
}

/// A link to more documentation on another site.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExternalDocs<'a> {
    pub url: &'a str,
    pub description: Option<&'a str>,
}
