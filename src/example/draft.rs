//! An object that is being built, together with what it has to satisfy.

use serde_json::{Map, Value};

use super::discriminator::{DiscriminatorTag, find_tag};
use super::spec::ValueSpec;
use crate::schema::Merged;

/// An object that is being built.
#[derive(Clone)]
pub struct ObjectDraft<'d, 'a> {
    pub merged: &'d Merged<'a>,
    pub spec: &'d ValueSpec<'d>,
    pub tag: Option<DiscriminatorTag<'a>>,
    pub members: Map<String, Value>,
}

impl<'d, 'a> ObjectDraft<'d, 'a> {
    /// Starts an object without members.
    pub fn new(merged: &'d Merged<'a>, spec: &'d ValueSpec<'d>) -> Self {
        Self {
            merged,
            spec,
            tag: find_tag(merged),
            members: Map::new(),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.members.contains_key(name)
    }

    /// Whether the object must have the property `name`.
    pub fn needs(&self, name: &str) -> bool {
        self.merged.requires(name) || self.spec.present.contains(&name) || self.is_tag(name)
    }

    /// Whether the object must not have the property `name`.
    pub fn forbids(&self, name: &str) -> bool {
        self.spec.absent.contains(&name)
    }

    /// Whether `name` is the discriminator's property.
    pub fn is_tag(&self, name: &str) -> bool {
        self.tag.is_some_and(|tag| tag.property == name)
    }

    /// Returns the names of the members that the object can do without, the last one first.
    pub fn optional_members(&self) -> Vec<String> {
        let names = self.members.keys().rev();
        names.filter(|name| !self.needs(name)).cloned().collect()
    }

    /// Removes the member `name` unless the object needs it, and returns whether it was removed.
    pub fn remove_if_optional(&mut self, name: &str) -> bool {
        !self.needs(name) && self.members.shift_remove(name).is_some()
    }

    /// Removes optional members from the end until there are at most `max` members.
    pub fn shrink_to(&mut self, max: usize) {
        let excess = self.members.len().saturating_sub(max);
        for name in self.optional_members().iter().take(excess) {
            self.members.shift_remove(name);
        }
    }
}
