//! Collects the schemas that apply to one value, each with its applicability and visibility.

use rustc_hash::FxHashSet;

use crate::public::privacy::Privacy;
use crate::schema::SchemaId;

/// How sure it is that a schema applies to the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Applicability {
    Always,
    /// The schema is a branch, and the value is known to be of that branch.
    Chosen,
    /// The schema is a branch that the value may be of, or the resource around a link.
    Possibly,
}

/// Whether a schema was reached through something private. A schema with no mark of its own is
/// not `Public` here if the way to it leads through a private one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum EffectiveVisibility {
    Public,
    /// The schema is a private schema of this value, such as a private choice, or a part of one.
    Private,
    /// The schema is a private member of an `allOf` of this value, or a part of one.
    PrivateMixin,
    /// The schema comes from a private choice or mixin of an object or array around this value.
    InPrivateParent,
}

/// One schema that applies to a value, and how it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ApplicableSchema {
    pub id: SchemaId,
    pub applicability: Applicability,
    pub visibility: EffectiveVisibility,
}

/// All that the secrets of one value depend on. Equal sets give equal secrets, so a set can be
/// the key of a cache.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ApplicableSchemas<'a> {
    /// The entries, sorted. A schema that is reached in different ways has an entry for each.
    pub(super) schemas: Vec<ApplicableSchema>,
    /// Property names that were private before the value was narrowed to one choice.
    pub(super) extra_private_names: Vec<&'a str>,
    /// The names of private headers, which match in any letter case.
    pub(super) private_headers: Vec<&'a str>,
    /// Strings that the value must not be seen to take, for a reason in the object around it.
    pub(super) extra_private_strings: Vec<&'a str>,
}

impl ApplicableSchema {
    pub fn is_public(self) -> bool {
        self.visibility == EffectiveVisibility::Public
    }

    /// Whether the schema is public and known to apply.
    pub fn is_certain(self) -> bool {
        self.is_public() && self.applicability != Applicability::Possibly
    }

    /// Adds to `pending` the schemas that this one applies to the same value: the target of its
    /// `$ref`, the members of its `allOf`, and its branches. `if` and `not` only test the value,
    /// and are not followed.
    fn push_subschemas(self, pending: &mut Vec<Self>, privacy: &Privacy) {
        let schema = &privacy.schemas[self.id];

        if let Some(target) = schema.target() {
            // A property or item of a private choice or mixin may `$ref` an object. That `$ref` is
            // not followed, or the object's fields would count as described by a private part.
            let is_independent_object = self.visibility == EffectiveVisibility::InPrivateParent
                && privacy.schemas[target].object.is_some();
            if !is_independent_object {
                pending.push(Self { id: target, ..self });
            }
        }

        for &member in schema.all_of() {
            let mut entry = Self { id: member, ..self };
            if self.is_public() && privacy.is_private(member) {
                entry.visibility = EffectiveVisibility::PrivateMixin;
            }
            pending.push(entry);
        }

        if let Some(logic) = &schema.logic {
            for branch in logic.branches() {
                pending.push(Self {
                    id: branch,
                    applicability: Applicability::Possibly,
                    visibility: self.visibility,
                });
            }
        }
    }
}

impl ApplicableSchemas<'_> {
    /// Whether there is no schema, and no private name or string.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Adds `pending`, and all the schemas that those refer, merge or branch to.
    ///
    /// If the budget runs out, the set is incomplete. The redactor then stops the build.
    pub(super) fn add(&mut self, mut pending: Vec<ApplicableSchema>, privacy: &Privacy) {
        let mut found: FxHashSet<_> = self.schemas.iter().copied().collect();
        while let Some(mut entry) = pending.pop() {
            if entry.is_public() && privacy.is_private(entry.id) {
                entry.visibility = EffectiveVisibility::Private;
            }
            if !found.insert(entry) {
                continue;
            }
            privacy.spend(1);
            if privacy.is_exhausted() {
                break;
            }
            entry.push_subschemas(&mut pending, privacy);
        }

        // A schema that a private part shares with a public part is public.
        let public_ids: FxHashSet<_> = found
            .iter()
            .filter(|entry| entry.is_public())
            .map(|entry| entry.id)
            .collect();
        self.schemas = found
            .into_iter()
            .filter(|entry| entry.is_public() || !public_ids.contains(&entry.id))
            .collect();
        self.schemas.sort_unstable();
    }
}
