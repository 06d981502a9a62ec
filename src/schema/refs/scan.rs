//! The first pass over a document, which registers its ids and anchors and finds its `links`.
//!
//! The pass walks the raw nodes, also under keywords that it does not know, and keeps track of what
//! surrounds each schema, because a link depends on that:
//!
//! ```text
//! {"base": "/v1", "definitions": {"app": {"properties": {"owner": {"links": […]}}}}}
//!
//! owner:   the schema at /definitions/app/properties/owner
//! entry:   app
//! context: app, owner
//! bases:   "/v1"
//! ```

use super::index::DocumentIndex;
use super::pointer::{is_name_map, push_token};
use crate::load::Node;
use crate::schema::form::marks::holds_instance_data;
use crate::schema::{SourcePlace, ValueStep, Visibility, is_marked_data, is_private_name};

/// A `links` keyword that has not been read yet, with its surroundings.
#[derive(Clone)]
pub struct FoundLinks<'a> {
    /// The schema that has the keyword.
    pub owner: SourcePlace<'a>,
    /// The top-level schema that the owner is in, or is.
    pub root: SourcePlace<'a>,
    /// The entry of the root's `definitions`, `$defs` or `properties` that the owner is in, or is.
    pub entry: Option<SourcePlace<'a>>,
    /// The JSON Pointer of the owner in its document.
    pub pointer: String,
    /// The schemas of the values around the owner's value, outermost first, ending with that value.
    pub context: Vec<SourcePlace<'a>>,
    /// The steps from each value of `context` to the next.
    pub context_path: Vec<ValueStep<'a>>,
    /// How many choices and conditions the owner is in, within the outermost value of `context`.
    pub branch_count: usize,
    /// The owner is under `not`, so it never describes a valid value.
    pub is_negated: bool,
    /// Each `base` on the way to the owner, outermost first.
    pub bases: Vec<&'a str>,
    /// The owner, or something around it, is private.
    pub is_private: bool,
}

/// What a node is to the schema around it.
#[derive(Clone, Copy, PartialEq)]
enum SubschemaRole {
    /// The node describes the same value, as under `allOf`.
    SameValue,
    /// The node describes a value inside, as under `properties`.
    ChildValue,
    /// The node describes some other value, as under `definitions`.
    OtherValue,
    /// The node is under a keyword that we do not know, where an `id` may mean anything.
    Unknown,
}

impl SubschemaRole {
    /// Returns the role of the schemas under the keyword `key` of a node that has this role.
    fn under(self, key: &str) -> Self {
        if self == Self::Unknown && !key.ends_with("Schema") && key != "schema" {
            return Self::Unknown;
        }
        match key {
            "allOf" | "anyOf" | "oneOf" | "not" | "if" | "then" | "else" | "extends" | "type"
            | "dependencies" | "dependentSchemas" => Self::SameValue,
            "properties"
            | "patternProperties"
            | "additionalProperties"
            | "unevaluatedProperties"
            | "items"
            | "prefixItems"
            | "additionalItems"
            | "unevaluatedItems"
            | "contains" => Self::ChildValue,
            "definitions" | "$defs" | "propertyNames" | "contentSchema" | "schema"
            | "targetSchema" | "hrefSchema" | "submissionSchema" | "jobSchema" | "headerSchema" => {
                Self::OtherValue
            }
            _ => Self::Unknown,
        }
    }
}

/// Scans a top-level schema, which is at `pointer` in its document.
pub fn scan_root<'a>(index: &mut DocumentIndex<'a>, root: SourcePlace<'a>, pointer: String) {
    let here = FoundLinks {
        owner: root,
        root,
        entry: None,
        pointer,
        context: Vec::new(),
        context_path: Vec::new(),
        branch_count: 0,
        is_negated: false,
        bases: Vec::new(),
        is_private: false,
    };
    DocumentScanner { index, here }.scan(root, SubschemaRole::OtherValue);
}

/// The walk through one top-level schema.
struct DocumentScanner<'i, 'a> {
    index: &'i mut DocumentIndex<'a>,
    /// The surroundings that a `links` would have at the current node. Each method leaves them as
    /// it found them.
    here: FoundLinks<'a>,
}

impl<'a> DocumentScanner<'_, 'a> {
    fn scan(&mut self, mut place: SourcePlace<'a>, mut role: SubschemaRole) {
        for (position, item) in place.node.items().iter().enumerate() {
            self.descend(&position.to_string(), place.inner(item), role);
        }
        if !place.node.is_object() {
            return;
        }

        // An object with links is a schema, wherever it is.
        let has_links = has_links(place.node);
        if has_links && role == SubschemaRole::Unknown {
            role = SubschemaRole::OtherValue;
        }
        if role != SubschemaRole::Unknown {
            place = self.index.register(place);
        }

        let members = place.node.members();
        let is_leaf = !has_links && !members.iter().any(|member| has_objects(&member.value));
        if is_leaf {
            return;
        }

        if role == SubschemaRole::OtherValue {
            let outer_context = std::mem::take(&mut self.here.context);
            let outer_path = std::mem::take(&mut self.here.context_path);
            let outer_branch_count = std::mem::take(&mut self.here.branch_count);
            self.scan_object(place, role);
            self.here.context = outer_context;
            self.here.context_path = outer_path;
            self.here.branch_count = outer_branch_count;
        } else {
            self.scan_object(place, role);
        }
    }

    /// Scans `place`, which is under `key` in the current node.
    fn descend(&mut self, key: &str, place: SourcePlace<'a>, role: SubschemaRole) {
        let pointer_length = self.here.pointer.len();
        push_token(&mut self.here.pointer, key);
        self.scan(place, role);
        self.here.pointer.truncate(pointer_length);
    }

    /// Adds an object to the surroundings, and scans its keywords in them.
    fn scan_object(&mut self, place: SourcePlace<'a>, role: SubschemaRole) {
        let was_private = self.here.is_private;
        let base_count = self.here.bases.len();
        let context_length = self.here.context.len();

        if role != SubschemaRole::SameValue {
            self.here.context.push(place);
        }
        self.here.is_private |= match role {
            SubschemaRole::Unknown => is_marked_data(place.node),
            _ => Visibility::of(place.node) == Visibility::Private,
        };
        if let Some(base) = place.node.text("base") {
            self.here.bases.push(base);
        }

        if has_links(place.node) {
            self.index.found_links.push(FoundLinks {
                owner: place,
                ..self.here.clone()
            });
        }
        for member in place.node.members() {
            if has_objects(&member.value) && !holds_data(&member.key) {
                self.scan_keyword(place, role, &member.key, &member.value);
            }
        }

        self.here.is_private = was_private;
        self.here.bases.truncate(base_count);
        self.here.context.truncate(context_length);
    }

    /// Adds a keyword to the surroundings, and scans its value in them.
    fn scan_keyword(
        &mut self,
        holder: SourcePlace<'a>,
        holder_role: SubschemaRole,
        key: &'a str,
        value: &'a Node,
    ) {
        let was_negated = self.here.is_negated;
        let branch_count = self.here.branch_count;
        let path_length = self.here.context_path.len();

        if holder_role != SubschemaRole::Unknown {
            self.here.is_negated |= matches!(key, "not" | "disallow");
            if is_branch_keyword(key) {
                self.here.branch_count += 1;
            }
            self.here.context_path.extend(unnamed_step(key));
        }
        self.scan_keyword_value(holder, holder_role, key, value);

        self.here.is_negated = was_negated;
        self.here.branch_count = branch_count;
        self.here.context_path.truncate(path_length);
    }

    fn scan_keyword_value(
        &mut self,
        holder: SourcePlace<'a>,
        holder_role: SubschemaRole,
        key: &'a str,
        value: &'a Node,
    ) {
        let role = holder_role.under(key);
        if is_name_map(key) {
            self.scan_name_map(holder, key, value, role);
            return;
        }

        // A resource can be in a map of resources that is no keyword, such as `components/schemas`.
        let is_resource = role == SubschemaRole::Unknown
            && (holder.is_same_node(self.here.root) || holder_role == SubschemaRole::Unknown)
            && value.get("links").is_some_and(Node::is_array);
        if is_resource {
            let resource = holder.named(key, value);
            let outer_entry = self.here.entry;
            self.here.entry = outer_entry.or(Some(resource));
            self.descend(key, resource, role);
            self.here.entry = outer_entry;
        } else {
            self.descend(key, holder.inner(value), role);
        }
    }

    /// Scans the schemas in the `map` under a keyword such as `properties`.
    fn scan_name_map(
        &mut self,
        holder: SourcePlace<'a>,
        key: &str,
        map: &'a Node,
        role: SubschemaRole,
    ) {
        let holds_entries = holder.is_same_node(self.here.root)
            && matches!(key, "properties" | "definitions" | "$defs");
        let pointer_length = self.here.pointer.len();
        let was_private = self.here.is_private;
        let outer_entry = self.here.entry;
        let path_length = self.here.context_path.len();

        push_token(&mut self.here.pointer, key);
        for member in map.members() {
            let child = holder.named(&member.key, &member.value);
            let is_private_property = key == "properties"
                && is_private_name(&member.key)
                && Visibility::of(&member.value) != Visibility::Public;

            self.here.is_private = was_private || is_private_property;
            if holds_entries {
                self.here.entry = Some(child);
            }
            if key == "properties" {
                self.here
                    .context_path
                    .push(ValueStep::Property(&member.key));
            }
            self.descend(&member.key, child, role);
            self.here.context_path.truncate(path_length);
        }

        self.here.pointer.truncate(pointer_length);
        self.here.is_private = was_private;
        self.here.entry = outer_entry;
    }
}

/// Whether the schemas under the keyword `key` apply to some values only.
fn is_branch_keyword(key: &str) -> bool {
    matches!(
        key,
        "anyOf" | "oneOf" | "type" | "if" | "then" | "else" | "dependencies" | "dependentSchemas"
    )
}

/// Returns the step to the values that the keyword `key` describes, if those have no name.
fn unnamed_step(key: &str) -> Option<ValueStep<'static>> {
    match key {
        "items" | "prefixItems" | "additionalItems" | "unevaluatedItems" | "contains" => {
            Some(ValueStep::Item)
        }
        "patternProperties" | "additionalProperties" | "unevaluatedProperties" => {
            Some(ValueStep::AnyProperty)
        }
        _ => None,
    }
}

/// Whether the keyword `key` of a schema or link holds data, in which there are no schemas.
fn holds_data(key: &str) -> bool {
    holds_instance_data(key) || matches!(key, "response_example" | "schema_example_data")
}

/// Whether `node` is an object, or a list with one.
fn has_objects(node: &Node) -> bool {
    node.is_object() || node.items().iter().any(Node::is_object)
}

/// Whether `node` has `links`: a list, or a map from relation to link as in some draft-03 sets.
fn has_links(node: &Node) -> bool {
    let Some(links) = node.get("links") else {
        return false;
    };
    let mut by_relation = links.members().iter();
    links.is_array() || by_relation.any(|link| link.value.text("href").is_some())
}
