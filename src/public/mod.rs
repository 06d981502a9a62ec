//! The public form of the schemas. It is all that the later stages get, so none of them can leak.
//!
//! Read the files in this order: `privacy` finds what is private, `secrets` says what that means for one
//! value, and `data`, `schemas` and `links` take the secrets out.

mod data;
mod href;
mod keywords;
mod links;
mod mentions;
mod notes;
mod privacy;
mod rules;
mod schemas;
mod secrets;
mod text;

use std::ops::Deref;
use std::path::PathBuf;

use privacy::Privacy;
use rustc_hash::FxHashSet;
use schemas::Redactor;

use crate::diagnostic::{Diagnostic, OrStop, Stopped};
use crate::load::{Node, Store};
use crate::schema::{AllSchemas, Schemas};

/// The schemas without their private parts. Where a private schema held a place that must stay,
/// such as a link's body or a tuple's position, an empty one stands that is `withheld`.
pub struct PublicSchemas<'a> {
    schemas: Schemas<'a>,
    private_sections: FxHashSet<String>,
    /// The files from which something was taken.
    pub files_with_private_parts: Vec<PathBuf>,
}

impl<'a> PublicSchemas<'a> {
    /// `nodes` keeps the values that had to be written anew.
    pub fn new(
        all: AllSchemas<'a>,
        nodes: &'a Store<Node>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let AllSchemas {
            mut schemas,
            may_have_private_parts,
            mut files_with_private_parts,
        } = all;
        let mut private_sections = FxHashSet::default();
        if may_have_private_parts {
            let (resources, common) = (
                std::mem::take(&mut schemas.resources),
                std::mem::take(&mut schemas.common),
            );
            let privacy = Privacy::find(&schemas, &resources);
            diagnostics.extend(notes::required_but_private(&privacy));
            files_with_private_parts.extend(privacy.files());

            let (hidden, shown): (Vec<_>, Vec<_>) = resources
                .into_iter()
                .partition(|one| privacy.hides_resource(one));
            private_sections.extend(
                hidden
                    .iter()
                    .flat_map(|resource| resource.names(&schemas))
                    .flatten(),
            );

            let mut redactor = Redactor::new(&privacy, nodes);
            let resources = shown
                .into_iter()
                .map(|resource| redactor.resource(resource))
                .collect();
            let common = redactor.common(common);
            let public = redactor.finish().or_stop(diagnostics)?;
            schemas = schemas.with_only(public);
            (schemas.resources, schemas.common) = (resources, common);
        }
        Ok(Self {
            schemas,
            private_sections,
            files_with_private_parts,
        })
    }

    /// Whether the configuration means a private section by `name`, and so has made no mistake.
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
