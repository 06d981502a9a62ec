//! The first pass over a document: its ids, its anchors and where its links are.

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::place::{Place, is_name_map};
use super::{Visibility, is_marked_data, is_private_name};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Node};
use crate::util::uri::{escape_brackets, join};

/// A schema with a URI of its own.
pub struct Scope<'a> {
    pub uri: String,
    pub root: Place<'a>,
    /// The scope of the document around it.
    pub document: u32,
}

/// A `links` keyword.
#[derive(Clone)]
pub struct LinkSite<'a> {
    pub owner: Place<'a>,
    pub root: Place<'a>,
    /// The entry of the root's `definitions`, `$defs` or `properties` that the owner is in, or is.
    pub entry: Option<Place<'a>>,
    pub pointer: String,
    pub context: Vec<Place<'a>>,
    pub bases: Vec<&'a str>,
    pub hidden: bool,
}

#[derive(Default)]
pub struct Index<'a> {
    pub scopes: Vec<Scope<'a>>,
    /// By the address of the scope's node.
    scope_at: FxHashMap<usize, u32>,
    pub by_uri: FxHashMap<String, u32>,
    /// By the id as it was written, without a leading slash.
    pub by_id: FxHashMap<&'a str, u32>,
    pub anchors: FxHashMap<(u32, &'a str), Place<'a>>,
    pub sites: Vec<LinkSite<'a>>,
    /// The top-level schemas of all documents.
    pub roots: Vec<Place<'a>>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What a node is to the schema around it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It describes the same value.
    Applied,
    /// It describes a value inside.
    Inside,
    /// It describes some other value.
    Separate,
    /// It is under a keyword that we do not know, where an `id` may mean anything.
    Unknown,
}

pub fn bare_id(id: &str) -> &str {
    id.trim_end_matches('#').trim_start_matches('/')
}

pub fn name_in(path: &str) -> &str {
    let last = path
        .trim_end_matches(['#', '/'])
        .rsplit(['/', ':'])
        .next()
        .unwrap_or(path);
    let is_extension = |ending: &str| {
        crate::load::SCHEMA_EXTENSIONS
            .iter()
            .any(|known| ending.eq_ignore_ascii_case(known))
    };
    let stem = last
        .rsplit_once('.')
        .filter(|(_, ending)| is_extension(ending))
        .map_or(last, |(stem, _)| stem);
    stem.strip_suffix(".schema").unwrap_or(stem)
}

impl<'a> Index<'a> {
    /// Gives the document a scope without reading it as a schema.
    pub fn add_scope(&mut self, document: &'a Document, node: &'a Node) -> Place<'a> {
        let mut root = Place::root(document, node, name_in(&document.source.name));
        if let Some(name) = root
            .id()
            .map(name_in)
            .filter(|name| !name.is_empty() && !name.contains('#'))
        {
            root = Place::root(document, node, name);
        }
        root.scope = self.scopes.len() as u32;
        let path = document
            .path
            .to_string_lossy()
            .replace('\\', "/")
            .replace('%', "%25");
        let path = escape_brackets(path.replace('#', "%23").replace('?', "%3F"));
        let uri =
            join("file:///", &format!("/{}", path.trim_start_matches('/'))).unwrap_or_default();
        self.scopes.push(Scope {
            uri,
            root,
            document: root.scope,
        });
        self.scope_at.insert(node.address(), root.scope);
        root
    }

    /// The scope of `document`, which is scanned the first time.
    pub fn add(&mut self, document: &'a Document) -> u32 {
        if let Some(scope) = self.scope_at.get(&document.root.address()) {
            return *scope;
        }
        let whole = self.add_scope(document, &document.root);
        for (position, node) in document.root.one_or_many().iter().enumerate() {
            let (root, pointer) = match document.root.is_array() {
                true => (self.add_scope(document, node), format!("/{position}")),
                false => (whole, String::new()),
            };
            self.roots.push(root);
            let mut walk = LinkSite {
                owner: root,
                root,
                entry: None,
                pointer,
                context: vec![],
                bases: vec![],
                hidden: false,
            };
            self.scan(root, Role::Separate, &mut walk);
        }
        whole.scope
    }

    /// `place` in the scope that it opens, if it opens one.
    pub fn scoped(&self, place: Place<'a>) -> Place<'a> {
        Place {
            scope: self
                .scope_at
                .get(&place.node.address())
                .copied()
                .unwrap_or(place.scope),
            ..place
        }
    }

    /// `walk` describes the surroundings, and is as it was when this returns.
    fn scan(&mut self, mut place: Place<'a>, role: Role, walk: &mut LinkSite<'a>) {
        for (position, item) in place.node.items().iter().enumerate() {
            self.step(&position.to_string(), place.inner(item), role, walk);
        }
        if !place.node.is_object() {
            return;
        }
        let has_links = place
            .node
            .get("links")
            .is_some_and(|links| links.is_array() || has_href(links));
        let role = if role == Role::Unknown && has_links {
            Role::Separate
        } else {
            role
        };
        if role != Role::Unknown {
            place = self.identify(place);
        }
        let is_leaf = !has_links
            && !place
                .node
                .members()
                .iter()
                .any(|member| has_objects(&member.value));
        if is_leaf {
            return;
        }
        let outer = (
            walk.hidden,
            walk.bases.len(),
            walk.context.len(),
            walk.entry,
        );
        let outer_context = (role == Role::Separate).then(|| std::mem::take(&mut walk.context));
        if role != Role::Applied {
            walk.context.push(place);
        }
        walk.hidden |= if role == Role::Unknown {
            is_marked_data(place.node)
        } else {
            Visibility::of(place.node) == Visibility::Private
        };
        walk.bases.extend(place.node.text("base"));
        if has_links {
            self.sites.push(LinkSite {
                owner: place,
                ..walk.clone()
            });
        }
        self.scan_keywords(place, role, walk);
        walk.bases.truncate(outer.1);
        walk.context.truncate(outer.2);
        (walk.hidden, walk.entry) = (outer.0, outer.3);
        if let Some(context) = outer_context {
            walk.context = context;
        }
    }

    fn scan_keywords(&mut self, place: Place<'a>, role: Role, walk: &mut LinkSite<'a>) {
        let at_top = place.node.address() == walk.root.node.address();
        for member in place
            .node
            .members()
            .iter()
            .filter(|member| has_objects(&member.value))
        {
            let (key, value) = (&*member.key, place.inner(&member.value));
            let inner = match key {
                "example"
                | "examples"
                | "default"
                | "const"
                | "enum"
                | "response_example"
                | "schema_example_data" => {
                    continue;
                }
                _ if role == Role::Unknown && !key.ends_with("Schema") && key != "schema" => {
                    Role::Unknown
                }
                "allOf" | "anyOf" | "oneOf" | "not" | "if" | "then" | "else" | "extends"
                | "type" | "dependencies" | "dependentSchemas" => Role::Applied,
                "properties"
                | "patternProperties"
                | "additionalProperties"
                | "unevaluatedProperties"
                | "items"
                | "prefixItems"
                | "additionalItems"
                | "unevaluatedItems"
                | "contains" => Role::Inside,
                "definitions" | "$defs" | "propertyNames" | "contentSchema" | "schema"
                | "targetSchema" | "hrefSchema" | "submissionSchema" | "jobSchema"
                | "headerSchema" => Role::Separate,
                _ => Role::Unknown,
            };
            let (length, hidden, entry) = (walk.pointer.len(), walk.hidden, walk.entry);
            if is_name_map(key) {
                push_step(&mut walk.pointer, key);
                for child in value.node.members() {
                    let named = place.named(&child.key, &child.value);
                    let is_private = is_private_name(&child.key)
                        && Visibility::of(&child.value) != Visibility::Public;
                    walk.hidden = hidden || (key == "properties" && is_private);
                    if at_top && matches!(key, "properties" | "definitions" | "$defs") {
                        walk.entry = Some(named);
                    }
                    self.step(&child.key, named, inner, walk);
                }
                walk.pointer.truncate(length);
            } else if inner == Role::Unknown
                && (at_top || role == Role::Unknown)
                && has_own_links(value.node)
            {
                // A resource in a map of resources, such as `components/schemas`.
                walk.entry = entry.or(Some(place.named(key, value.node)));
                self.step(key, place.named(key, value.node), inner, walk);
            } else {
                self.step(key, value, inner, walk);
            }
            (walk.hidden, walk.entry) = (hidden, entry);
        }
    }

    fn step(&mut self, key: &str, place: Place<'a>, role: Role, walk: &mut LinkSite<'a>) {
        let length = walk.pointer.len();
        push_step(&mut walk.pointer, key);
        self.scan(place, role, walk);
        walk.pointer.truncate(length);
    }

    fn identify(&mut self, mut place: Place<'a>) -> Place<'a> {
        let (address, fragment) = place
            .id()
            .map_or(("", ""), |id| id.split_once('#').unwrap_or((id, "")));
        let outer = &self.scopes[place.scope as usize];
        if !address.is_empty() {
            let uri = join(&outer.uri, address).unwrap_or_else(|| outer.uri.clone());
            if outer.root.node.address() == place.node.address() {
                self.scopes[place.scope as usize].uri.clone_from(&uri);
            } else {
                let document = outer.document;
                place.scope = self.scopes.len() as u32;
                self.scopes.push(Scope {
                    uri: uri.clone(),
                    root: place,
                    document,
                });
                self.scope_at.insert(place.node.address(), place.scope);
            }
            self.by_id.entry(bare_id(address)).or_insert(place.scope);
            let first = *self.by_uri.entry(uri).or_insert(place.scope);
            self.note_repeat(address, place, self.scopes[first as usize].root);
        }
        let anchors = [
            place.node.text("$anchor"),
            place.node.text("$dynamicAnchor"),
            Some(fragment),
        ];
        for name in anchors
            .into_iter()
            .flatten()
            .filter(|name| !name.is_empty() && !name.starts_with('/'))
        {
            let first = *self.anchors.entry((place.scope, name)).or_insert(place);
            self.note_repeat(name, place, first);
        }
        place
    }

    fn note_repeat(&mut self, id: &str, place: Place<'a>, first: Place<'a>) {
        // A YAML alias repeats its anchor's id at the same position.
        if (first.node.span, &first.document.path) != (place.node.span, &place.document.path) {
            let key = ["$id", "id", "$anchor"]
                .into_iter()
                .find_map(|key| place.get(key))
                .unwrap_or(place);
            let id = percent_decode_str(id).decode_utf8_lossy();
            self.diagnostics.push(
                Diagnostic::warning(Code::DuplicateId, format!("the id `{id}` is already taken"))
                    .at(key.location())
                    .help(format!(
                        "references lead to the schema in {}: give this one its own id",
                        first.document.source.name
                    )),
            );
        }
    }
}

pub fn push_step(pointer: &mut String, key: &str) {
    pointer.push('/');
    if key.contains(['~', '/']) {
        pointer.push_str(&key.replace('~', "~0").replace('/', "~1"))
    } else {
        pointer.push_str(key)
    }
}

fn has_objects(node: &Node) -> bool {
    node.is_object() || node.items().iter().any(Node::is_object)
}

/// Whether this is a map from relation to link, as some draft-03 sets write `links`.
fn has_href(links: &Node) -> bool {
    links
        .members()
        .iter()
        .any(|member| member.value.text("href").is_some())
}

fn has_own_links(node: &Node) -> bool {
    node.get("links").is_some_and(Node::is_array)
}
