//! Removes the private parts from the schemas.
//!
//! The later stages get nothing but the result, [`PublicSchemas`], so none of them can leak.
//!
//! Read the files in this order. The first two decide what is private:
//!
//! - `privacy/`: which schemas are private, in the whole project.
//! - `secrets/`: which property names and values are private, for one JSON value.
//!
//! The next ones apply that decision to one piece of a schema:
//!
//! - `data`: an example, a default or an allowed value.
//! - `text`: a string that holds fields, such as a form or a code sample.
//! - `url`: the URLs in such a string.
//! - `mentions`: whether a rule such as `not` or `if` depends on something private.
//! - `keywords`: the raw keywords that templates can ask for by name.
//! - `href`: a URI template.
//! - `variables`: the variables of a link's URI templates.
//! - `expressions`: a runtime expression, such as `$response.body#/id`.
//!
//! `notes` tells authors of what they may not expect to lose. The `Redactor` then puts the pieces
//! together:
//!
//! - `redactor`: makes the public version of each schema.
//! - `rules`: its part for the keywords of scalars, objects and arrays.
//! - `logic`: its part for `allOf`, `oneOf`, `if` and the like.
//! - `headers`: its part for the headers of requests and responses.
//! - `links`: its part for links and responses.
//! - `follow_ups`: its part for what one link says about another.
//! - `explicit_links`: its part for the links that state their requests and responses in full.
//!
//! Last, `security` removes the schemes and scopes that only private links use, and `listings` the
//! groups and the names of schemas that have no public use.

mod data;
mod explicit_links;
mod expressions;
mod follow_ups;
mod headers;
mod href;
mod keywords;
mod links;
mod listings;
mod logic;
mod mentions;
mod notes;
mod privacy;
mod redactor;
mod rules;
mod secrets;
mod security;
mod text;
mod url;
mod variables;

use std::ops::Deref;
use std::path::PathBuf;

use indexmap::IndexSet;
use privacy::Privacy;
use redactor::Redactor;
use rustc_hash::FxHashSet;
use security::LinkSecurity;

use crate::config::SecurityScheme;
use crate::diagnostic::{Diagnostic, Stopped};
use crate::load::{Node, Store};
use crate::schema::{AllSchemas, Schemas, SourcePlace};

/// The schemas without their private parts.
///
/// Where a private schema held a place that must stay, such as a link's body or a position in a
/// tuple, an empty schema stands in for it. Such a schema is called *withheld*.
pub struct PublicSchemas<'a> {
    schemas: Schemas<'a>,
    /// Every name by which the configuration could refer to a private resource.
    private_sections: FxHashSet<String>,
    /// The files from which something was removed.
    pub files_with_private_parts: Vec<PathBuf>,
    /// Whether the project has any resource, public or private.
    pub has_resources: bool,
    /// The configured schemes, without those and the scopes that only private links use.
    pub security_schemes: Vec<SecurityScheme>,
}

impl<'a> PublicSchemas<'a> {
    /// Removes the private parts from `all`, and from the configured `schemes`. `nodes` owns the
    /// values that have to be rewritten.
    pub fn new(
        all: AllSchemas<'a>,
        schemes: &[SecurityScheme],
        nodes: &'a Store<Node>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let has_resources = all.has_resources();
        let mut schemas = all.schemas;
        let mut files_with_private_parts = all.files_with_private_parts;
        let mut private_sections = FxHashSet::default();
        if !all.may_have_private_parts {
            return Ok(Self {
                schemas,
                private_sections,
                files_with_private_parts,
                has_resources,
                security_schemes: schemes.to_vec(),
            });
        }

        let mut resources = std::mem::take(&mut schemas.resources);
        let mut api_spec = std::mem::take(&mut schemas.api_spec);
        let common = std::mem::take(&mut schemas.common);
        let private_targets = &all.private_reference_targets;
        let privacy = Privacy::find(&schemas, &resources, &common, private_targets);
        diagnostics.extend(notes::required_but_private(&privacy));
        diagnostics.extend(notes::private_by_reference(&privacy, &resources));
        files_with_private_parts.extend(privacy.files_with_private_parts());
        let private_targets = privacy.only_private_targets(private_targets, &resources);
        let private_files: IndexSet<_> = private_targets.iter().map(SourcePlace::path).collect();
        files_with_private_parts.extend(private_files.into_iter().map(PathBuf::from));

        security::remove_marked_alternatives(&mut resources, &all.private_schemes);
        let security = LinkSecurity::sort(&resources, &all.security_of_private_links, &privacy);
        let security_schemes = security.public_schemes(schemes, diagnostics);
        api_spec.security_schemes =
            security.public_schemes(&api_spec.security_schemes, &mut Vec::new());

        let mut redactor = Redactor::new(&privacy, nodes);
        let mut public_resources = Vec::new();
        for resource in resources {
            if privacy.is_private_resource(&resource) {
                private_sections.extend(resource.names(&schemas).into_iter().flatten());
            } else {
                public_resources.push(redactor.redact_resource(resource, &common));
            }
        }
        redactor.redact_explicit_links(&mut public_resources, &common);
        for server in &mut api_spec.servers {
            server.place = redactor.without_keywords(server.place);
        }
        let public_common = redactor.redact_common(common);
        let public_versions = redactor.finish(diagnostics)?;

        let formerly_used = privacy.in_public_use;
        let written_count = schemas.count();
        let mut schemas = schemas.with_schemas(public_versions);
        schemas.resources = public_resources;
        schemas.common = public_common;
        schemas.api_spec = api_spec;
        listings::redact_groups(&mut schemas);
        listings::redact_names(&mut schemas, &formerly_used, written_count);
        Ok(Self {
            schemas,
            private_sections,
            files_with_private_parts,
            has_resources,
            security_schemes,
        })
    }

    /// Whether `name` refers to a private section. Such a name in the configuration is no mistake.
    pub fn is_private_section(&self, name: &str) -> bool {
        self.private_sections.contains(name)
    }
}

impl<'a> Deref for PublicSchemas<'a> {
    type Target = Schemas<'a>;

    fn deref(&self) -> &Schemas<'a> {
        &self.schemas
    }
}
