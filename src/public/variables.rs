//! Decides which variables of a link's URI templates are private, and removes them from the link.

use super::href;
use super::secrets::{Applicability, Secrets};
use super::text::{follow_path, is_private_pair};
use crate::schema::href::{HrefTemplate, HrefVariable, VariableKind};
use crate::schema::{Link, SchemaId};

/// Removes the private variables from `base`, `href`, `templateRequired`, `templatePointers` and
/// `anchor`. `secrets` are those of the link's inputs.
pub fn redact_variables(link: &mut Link, resource: SchemaId, secrets: &Secrets) {
    let outermost = link.context.first().copied().unwrap_or(resource);
    let variables = VariablePrivacy {
        secrets,
        definition_holders: [link.owner, resource, outermost],
        template_pointers: &link.template_pointers,
    };

    for template in link.bases.iter_mut().chain([&mut link.href]) {
        href::redact(
            template,
            &|variable| variables.is_private(variable),
            secrets,
        );
    }
    link.template_required
        .retain(|name| !variables.is_private_name(name));

    let mut public_pointers = link.template_pointers.clone();
    public_pointers.retain(|(name, _)| !variables.is_private_name(name));
    link.anchor
        .take_if(|anchor| variables.is_private_anchor(anchor));
    link.template_pointers = public_pointers;
}

/// What is needed to tell whether a variable of one link is private.
struct VariablePrivacy<'v, 'p, 'a> {
    secrets: &'v Secrets<'p, 'a>,
    /// The schemas whose definitions a variable can name.
    definition_holders: [SchemaId; 3],
    /// The link's `templatePointers` as written: the name of a variable, and a JSON Pointer.
    template_pointers: &'v [(&'v str, &'v str)],
}

impl VariablePrivacy<'_, '_, '_> {
    fn is_private(&self, variable: &HrefVariable) -> bool {
        if variable.kind == VariableKind::Name {
            return self.is_private_name(&variable.name);
        }
        let Some(id) = variable.schema else {
            return false;
        };
        self.secrets.privacy.is_in_private_schema(id) || self.declares_a_private_property(id)
    }

    /// Whether the variable `name` stands for something private. The name can be a path, such as
    /// `owner.email`.
    fn is_private_name(&self, name: &str) -> bool {
        let mut pointers = self.template_pointers.iter();
        if let Some((_, pointer)) = pointers.find(|(variable, _)| *variable == name)
            && self.is_private_pointer(pointer)
        {
            return true;
        }

        let mut path = name
            .split(['.', '[', ']'])
            .filter(|step| !matches!(*step, "" | "definitions" | "properties"));
        self.secrets.names_a_private_field(name)
            || follow_path(path.clone(), self.secrets).is_none()
            || path.any(|step| self.is_private_definition(step))
    }

    /// Whether an `anchor` points to a private field, or has a private variable or query pair.
    fn is_private_anchor(&self, anchor: &str) -> bool {
        let template = HrefTemplate::parse(anchor);
        let mut names = template.variables().map(|variable| variable.name.as_str());
        self.is_private_pointer(anchor)
            || self.has_a_private_pair(anchor)
            || names.any(|name| self.is_private_name(name) || self.is_private_pointer(name))
    }

    /// Whether the query of `uri` names a private field or value.
    fn has_a_private_pair(&self, uri: &str) -> bool {
        uri.split(['?', '&', '#'])
            .skip(1)
            .filter_map(|pair| pair.split_once('='))
            .any(|(key, value)| is_private_pair(key, Some(value), self.secrets))
    }

    /// Whether a JSON Pointer leads through a private field.
    fn is_private_pointer(&self, pointer: &str) -> bool {
        follow_path(pointer.split('/').skip(1), self.secrets).is_none()
    }

    /// Whether `name` is that of a private definition, and of no public field.
    fn is_private_definition(&self, name: &str) -> bool {
        let privacy = self.secrets.privacy;
        let has_private_definition = self
            .definition_holders
            .iter()
            .filter_map(|holder| privacy.schemas.definition(*holder, name))
            .any(|id| privacy.is_private(id));
        has_private_definition && !self.secrets.has_public_declaration(name)
    }

    /// Whether `id` declares a property that is private by its name, or by a mark elsewhere.
    fn declares_a_private_property(&self, id: SchemaId) -> bool {
        let schemas = self.secrets.privacy.schemas;
        let name = schemas[id].place.name;
        let Some(parent) = schemas[id].parent else {
            return false;
        };
        let Some(rules) = &schemas[parent].object else {
            return false;
        };
        if rules.properties.get(name) != Some(&id) {
            return false;
        }

        let parent_secrets = self.secrets.with([parent], Applicability::Always);
        parent_secrets.is_private_property(name)
    }
}
