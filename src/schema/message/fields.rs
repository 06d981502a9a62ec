//! Decides which fields one object in a message has, and which of them it requires.

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Audience, MessageContext};
use crate::limits;
use crate::schema::{Merged, MergedPart, ReadOnly, SchemaId, SchemaRole};

/// The fields of one object in a message.
pub struct MessageFields<'a> {
    object: Merged<'a>,
    context: MessageContext,
    /// The read-only fields that a request need not have, even if a schema requires them. These are
    /// the `omitted` fields, and those that the link names only in a choice or a conditional
    /// schema.
    waived: FxHashSet<&'a str>,
    /// The read-only fields that the link does not name at all, and those that are never sent.
    omitted: FxHashSet<&'a str>,
    /// Whether one of the `omitted` fields is one that a client never sends.
    has_unsendable_field: bool,
}

impl<'a> MessageFields<'a> {
    /// Decides on the fields of `object`, which must hold all the schemas that are known to apply.
    /// For a choice, these include the schemas that it is a choice of.
    pub fn new(object: &Merged<'a>, context: MessageContext) -> Self {
        let mut fields = Self::beside_other_fields(object, context);

        // If every field would be left out as read-only, the object keeps them all (rule 3 in
        // `mod.rs`). `readOnly` is then taken to mean "cannot be changed later", as in prmd's
        // template.
        if !fields.has_unsendable_field && fields.omits_everything() {
            fields.context.audience = Audience::Reference;
            fields.waived.clear();
            fields.omitted.clear();
        }
        fields
    }

    /// Like [`Self::new`], for schemas of an object that is known to have further fields.
    pub fn beside_other_fields(object: &Merged<'a>, context: MessageContext) -> Self {
        let mut fields = Self {
            object: object.clone(),
            context,
            waived: FxHashSet::default(),
            omitted: FxHashSet::default(),
            has_unsendable_field: false,
        };
        if !context.audience.is_for_a_request() || !object.graph.all.roles().has_read_only {
            return fields;
        }

        let branches = open_branches(object);
        let mut named_in_branches = FxHashSet::default();
        for branch in &branches {
            named_in_branches.extend(fields.names_of_the_link(branch));
        }
        let named = fields.names_of_the_link(object);

        for (name, mark) in read_only_fields(object, &branches) {
            let is_never_sent = mark == ReadOnly::Always;
            if named.contains(name) && !is_never_sent {
                continue;
            }
            fields.has_unsendable_field |= is_never_sent;
            fields.waived.insert(name);
            if is_never_sent || !named_in_branches.contains(name) {
                fields.omitted.insert(name);
            }
        }
        fields
    }

    /// Returns all the schemas of the object.
    pub fn object(&self) -> &Merged<'a> {
        &self.object
    }

    /// Returns the context that the object's choices and unnamed properties start from.
    pub fn context(&self) -> MessageContext {
        self.context
    }

    /// Whether the message lacks the field `name`.
    pub fn omits(&self, name: &str) -> bool {
        let graph = self.object.graph;
        if self.context.audience == Audience::Response && graph.all.has_omitted_fields {
            let field = graph.merge(&self.object.property_schemas(name));
            return field.any(|schema| schema.marks.write_only);
        }
        self.omitted.contains(name)
    }

    /// Whether the field `name` may be missing even if a schema of the object requires it.
    pub fn waives(&self, name: &str) -> bool {
        self.context.is_merge_patch || self.waived.contains(name) || self.omits(name)
    }

    /// Whether the message must have the field `name`.
    pub fn requires(&self, name: &str) -> bool {
        self.object.requires(name) && !self.waives(name)
    }

    /// Returns the fields that the message must have if `branch` applies, which is a choice or a
    /// conditional schema of the object.
    pub fn required_by_branch(&self, branch: SchemaId) -> Vec<&'a str> {
        let branch = self.object.graph.merge(&[branch]);
        let mut names: Vec<_> = branch
            .objects()
            .flat_map(|rules| rules.required.keys().copied())
            .collect();

        if self.context.is_merge_patch {
            names.clear();
        } else if names.iter().any(|name| self.waives(name)) {
            let named = self.names_of_the_link(&branch);
            names.retain(|name| {
                !self.omits(name) && (named.contains(name) || !self.waived.contains(name))
            });
        }
        names
    }

    /// Returns the context of the value of the field `name`.
    pub fn context_inside(&self, name: &str) -> MessageContext {
        let mut context = self.context;
        if !context.audience.is_for_a_request() {
            return context;
        }

        for part in &self.object.parts {
            let rules = part.schema.object.as_deref();
            if rules.is_some_and(|rules| rules.properties.contains_key(name)) {
                if !self.is_of_the_link(part) {
                    return context.with_audience(Audience::Representation);
                }
                context.audience = Audience::Request;
            }
        }
        context
    }

    /// Returns the fields that the link itself lists or requires.
    pub fn named_by_the_link(&self) -> FxHashSet<&'a str> {
        self.names_of_the_link(&self.object)
    }

    /// Returns the names that the link's own parts of `merged` list or require.
    fn names_of_the_link(&self, merged: &Merged<'a>) -> FxHashSet<&'a str> {
        let roles = merged.graph.all.roles();
        let mut names = FxHashSet::default();
        for part in &merged.parts {
            names.extend(roles.required_by_link(part.id).iter().map(String::as_str));
            if let Some(rules) = &part.schema.object
                && self.is_of_the_link(part)
            {
                names.extend(rules.properties.keys().copied());
                names.extend(rules.required.keys().copied());
            }
        }
        names
    }

    /// Whether `part` belongs to the link's own schema, and did not come with a reused resource.
    fn is_of_the_link(&self, part: &MergedPart) -> bool {
        match self.object.graph.all.roles().of(part.id) {
            SchemaRole::Request => true,
            SchemaRole::Shared => self.context.audience == Audience::Request,
            SchemaRole::Representation => false,
        }
    }

    /// Whether the object declares fields, and every field of the object and of its open branches
    /// would be left out.
    fn omits_everything(&self) -> bool {
        if self.omitted.is_empty() {
            return false;
        }
        let has_fields = self
            .object
            .objects()
            .any(|rules| !rules.properties.is_empty());

        has_fields
            && self.omits_all_of(&self.object)
            && open_branches(&self.object)
                .iter()
                .all(|branch| self.omits_all_of(branch))
    }

    fn omits_all_of(&self, merged: &Merged) -> bool {
        merged
            .objects()
            .flat_map(|rules| rules.properties.keys().chain(rules.required.keys()))
            .all(|name| self.omitted.contains(name))
    }
}

/// Returns the choices and conditional schemas, at any depth, that may apply to the value of
/// `object` too. A `oneOf` or `anyOf` is skipped if one of its choices is already merged into
/// `object`.
fn open_branches<'a>(object: &Merged<'a>) -> Vec<Merged<'a>> {
    let mut pending = Vec::new();
    add_open_branches(object, &mut pending);

    let mut seen = FxHashSet::default();
    let mut branches = Vec::new();
    while let Some(id) = pending.pop()
        && branches.len() < limits::MERGED_SCHEMAS
    {
        if seen.insert(id) {
            let branch = object.graph.merge(&[id]);
            add_open_branches(&branch, &mut pending);
            branches.push(branch);
        }
    }
    branches
}

fn add_open_branches(merged: &Merged, pending: &mut Vec<SchemaId>) {
    for logic in merged.logics() {
        for choices in [&logic.one_of, &logic.any_of] {
            if merged.chosen(choices).is_none() {
                pending.extend(choices);
            }
        }
        pending.extend(logic.conditional_schemas());
    }
}

/// Returns the read-only fields of `object`. A field that only its `branches` declare is read-only
/// if it is so in all of those.
fn read_only_fields<'a>(
    object: &Merged<'a>,
    branches: &[Merged<'a>],
) -> FxHashMap<&'a str, ReadOnly> {
    let mut marks = FxHashMap::default();
    for branch in branches {
        for (name, mark) in branch.read_only_marks() {
            let combined = marks.entry(name).or_insert(mark);
            if !mark.is_on() {
                *combined = mark;
            }
        }
    }
    marks.extend(object.read_only_marks());

    marks.retain(|_, mark| mark.is_on());
    marks
}
