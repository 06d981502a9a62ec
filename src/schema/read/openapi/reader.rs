//! The state for reading one document, and the reading of its texts, flags, lists and maps.
//!
//! Real documents put a `$ref` in place of an object, a list or a text, so the methods for those
//! follow one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic, Location, Severity};
use crate::load::Member;
use crate::schema::form::marks::{is_lifecycle_mark, is_privacy_mark};
use crate::schema::read::keywords::unless_blank;
use crate::schema::read::{SchemaReader, spelling};
use crate::schema::{
    ExternalDocs, LinkSource, Marks, Reference, ResponseSpec, Schema, SchemaId, SourcePlace,
    Visibility,
};

/// Reads one document. The other files of this folder add its methods.
pub(super) struct OpenApiReader<'r, 'a, 'd> {
    pub schemas: &'r mut SchemaReader<'a, 'd>,
    pub root: SourcePlace<'a>,
    /// The synthetic schema that stands for the document, with the API's title and description.
    pub info: SchemaId,
    pub is_swagger: bool,
    /// The names of the tags whose operations are private.
    pub private_tags: FxHashSet<&'a str>,
    /// The operations that a response can lead to, by their `operationId`.
    pub targets_by_id: FxHashMap<&'a str, FollowUpTarget<'a>>,
    /// The same operations, by the address of their node.
    pub targets_by_node: FxHashMap<usize, FollowUpTarget<'a>>,
    /// The parameters and headers so far, by the address of their node. Many operations share one.
    pub value_schemas: FxHashMap<usize, SchemaId>,
    /// The responses of OpenAPI 3 so far, by the address of their node.
    pub known_responses: FxHashMap<usize, ResponseSpec<'a>>,
}

/// An operation, as the `links` of a response see it.
#[derive(Clone)]
pub(super) enum FollowUpTarget<'a> {
    Public(LinkSource<'a>),
    Private,
}

/// An object of the document. If it is written as a `$ref`, the fields beside that override those
/// of its target.
#[derive(Clone, Copy)]
pub(super) struct ApiObject<'a> {
    pub written: SourcePlace<'a>,
    /// The end of the references from `written`, or else `written` itself.
    pub target: SourcePlace<'a>,
}

impl<'a> ApiObject<'a> {
    pub fn in_place(place: SourcePlace<'a>) -> Self {
        Self {
            written: place,
            target: place,
        }
    }

    pub fn is_reference(self) -> bool {
        !self.written.is_same_node(self.target)
    }

    /// Whether the object is a `$ref` with other fields beside it.
    pub fn has_overrides(self) -> bool {
        self.is_reference() && self.written.node.members().len() > 1
    }

    /// Returns the value of the field `key`, unless that is null.
    pub fn get(self, key: &str) -> Option<SourcePlace<'a>> {
        let value = self.written.get(key).or_else(|| self.target.get(key))?;
        if value.node.is_null() {
            None
        } else {
            Some(value)
        }
    }

    /// Returns the places that hold the object's fields, the overriding one first.
    pub fn layers(self) -> Vec<SourcePlace<'a>> {
        if self.is_reference() {
            vec![self.written, self.target]
        } else {
            vec![self.target]
        }
    }

    /// Returns the same object under `name`, by which a fitting example value is chosen for it.
    pub fn named(self, name: &'a str) -> Self {
        Self {
            written: self.written.named(name, self.written.node),
            target: self.target.named(name, self.target.node),
        }
    }
}

/// One entry of a map, such as `paths` or `responses`.
#[derive(Clone, Copy)]
pub(super) struct MapEntry<'a> {
    pub key: &'a str,
    pub value: SourcePlace<'a>,
    member: &'a Member,
}

impl<'a> MapEntry<'a> {
    pub fn new(map: SourcePlace<'a>, member: &'a Member) -> Self {
        Self {
            key: &member.key,
            value: map.inner(&member.value),
            member,
        }
    }

    pub fn key_location(self) -> Location {
        self.value.at(self.member.key_span)
    }

    pub fn is_extension(self) -> bool {
        self.key.starts_with("x-")
    }
}

impl<'r, 'a, 'd> OpenApiReader<'r, 'a, 'd> {
    pub fn new(schemas: &'r mut SchemaReader<'a, 'd>, root: SourcePlace<'a>) -> Self {
        let info = SchemaId::new(schemas.all.len());
        schemas.all.push(Schema {
            is_synthetic: true,
            ..Schema::blank(root.emptied())
        });

        Self {
            schemas,
            root,
            info,
            is_swagger: root.get("openapi").is_none(),
            private_tags: FxHashSet::default(),
            targets_by_id: FxHashMap::default(),
            targets_by_node: FxHashMap::default(),
            value_schemas: FxHashMap::default(),
            known_responses: FxHashMap::default(),
        }
    }

    /// Returns the object that is `written`. If there is none, warns of the field `key`.
    pub fn object(&mut self, key: &str, written: SourcePlace<'a>) -> Option<ApiObject<'a>> {
        let target = self.schemas.follow(written)?;
        if !target.node.is_object() {
            self.schemas.warn_wrong_form(key, target, "an object");
            return None;
        }
        Some(ApiObject { written, target })
    }

    /// Returns the object in the field `key` of `holder`.
    pub fn field_object(&mut self, holder: ApiObject<'a>, key: &str) -> Option<ApiObject<'a>> {
        self.object(key, holder.get(key)?)
    }

    /// Returns the text in the field `key`, unless it is blank. A number counts as text.
    pub fn text(&mut self, holder: ApiObject<'a>, key: &str) -> Option<&'a str> {
        let value = self.schemas.follow(holder.get(key)?)?;
        match value.node.scalar_text() {
            Some(text) => unless_blank(text),
            None => {
                self.schemas.warn_wrong_form(key, value, "a string");
                None
            }
        }
    }

    pub fn flag(&mut self, holder: ApiObject<'a>, key: &str) -> Option<bool> {
        let value = holder.get(key)?;
        let flag = value.node.as_lenient_bool();
        if flag.is_none() {
            self.schemas.warn_wrong_form(key, value, "true or false");
        }
        flag
    }

    /// Returns the items of the list in the field `key`. A single value stands for a list of one.
    pub fn list(&mut self, holder: ApiObject<'a>, key: &str) -> Vec<SourcePlace<'a>> {
        let Some(list) = holder.get(key).and_then(|list| self.schemas.follow(list)) else {
            return Vec::new();
        };
        let items = list.node.one_or_many();
        items.iter().map(|item| list.inner(item)).collect()
    }

    /// Returns the texts of the list in the field `key`.
    pub fn texts(&mut self, holder: ApiObject<'a>, key: &str) -> Vec<&'a str> {
        let mut texts = Vec::new();
        for item in self.list(holder, key) {
            match item.node.scalar_text() {
                Some(text) => texts.push(text),
                None => self.schemas.warn_wrong_form(key, item, "a list of strings"),
            }
        }
        texts
    }

    /// Returns the entries of the map in the field `key`.
    pub fn entries(&mut self, holder: ApiObject<'a>, key: &str) -> Vec<MapEntry<'a>> {
        let Some(written) = holder.get(key) else {
            return Vec::new();
        };
        // PHP writes an empty map as an empty list.
        if written.node.is_array() && written.node.items().is_empty() {
            return Vec::new();
        }
        match self.object(key, written) {
            Some(map) => entries_of(map),
            None => Vec::new(),
        }
    }

    pub fn external_docs(&mut self, holder: ApiObject<'a>) -> Option<ExternalDocs<'a>> {
        let docs = self.field_object(holder, "externalDocs")?;
        Some(ExternalDocs {
            url: self.text(docs, "url")?,
            description: self.text(docs, "description"),
        })
    }

    /// Whether `object` has a private mark. If so, its file is recorded as one not to publish.
    pub fn is_private(&mut self, object: ApiObject<'a>) -> bool {
        let mut layers = object.layers().into_iter();
        layers.any(|layer| self.schemas.check_private(layer))
    }

    /// Reads the marks of privacy and deprecation.
    pub fn marks(&mut self, object: ApiObject<'a>) -> Marks<'a> {
        let mut marks = Marks::default();
        for layer in object.layers() {
            for member in layer.node.members() {
                marks.read(layer.node, &member.key, &member.value);
            }
        }
        if self.is_private(object) {
            marks.visibility = Visibility::Private;
        }
        marks
    }

    /// Warns of each field of `object` that is neither one of `known`, an extension nor a mark.
    pub fn check_fields(&mut self, object: ApiObject<'a>, known: &[&'static str]) {
        let place = object.target;
        let may_be_deprecated = known.contains(&"deprecated");
        for member in place.node.members() {
            let key = &*member.key;
            let is_mark = is_privacy_mark(key) || (may_be_deprecated && is_lifecycle_mark(key));
            if known.contains(&key) || key.starts_with("x-") || is_mark {
                continue;
            }
            let hint = match spelling::intended_keyword(key, known) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the fields here are `{}`", known.join("`, `")),
            };
            let message = format!("`{key}` is not a field of this object, and is ignored");
            self.warn_at(
                Code::UnknownKeyword,
                place.at(member.key_span),
                message,
                hint,
            );
        }
    }

    pub fn warn_at(
        &mut self,
        code: Code,
        location: Location,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        let warning = Diagnostic::warning(code, message).at(location).help(hint);
        self.schemas.diagnostics.push(warning);
    }

    pub fn note_at(
        &mut self,
        code: Code,
        location: Location,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        let note = Diagnostic::new(Severity::Note, code, message);
        self.schemas.diagnostics.push(note.at(location).help(hint));
    }

    /// Adds `schema`, which stands for something that the author did not write as a schema.
    pub fn add_synthetic(&mut self, mut schema: Schema<'a>) -> SchemaId {
        schema.is_synthetic = true;
        let id = SchemaId::new(self.schemas.all.len());
        self.schemas.all.push(schema);
        id
    }

    /// Queues the schema of a body. It gets `self.info` as its parent, because only a schema without
    /// a parent is named after its file or key.
    pub fn inline_schema(&mut self, place: SourcePlace<'a>) -> SchemaId {
        self.schemas.subschema(self.info, place)
    }

    /// Adds `schema` as a synthetic one that refers to the author's schema at `inner`, if any.
    pub fn add_around(&mut self, schema: Schema<'a>, inner: Option<SourcePlace<'a>>) -> SchemaId {
        let id = self.add_synthetic(schema);
        if let Some(inner) = inner {
            let target = self.schemas.subschema(id, inner);
            self.schemas.all[id.index()].reference = Some(Reference::To(target));
        }
        id
    }
}

/// Returns the entries of `map`. One beside a `$ref` replaces the target's entry of the same key.
pub(super) fn entries_of(map: ApiObject<'_>) -> Vec<MapEntry<'_>> {
    let mut entries = Vec::new();
    for member in map.target.node.members() {
        let is_replaced = map.is_reference() && map.written.get(&member.key).is_some();
        if !is_replaced {
            entries.push(MapEntry::new(map.target, member));
        }
    }
    if map.is_reference() {
        for member in map.written.node.members() {
            if &*member.key != "$ref" {
                entries.push(MapEntry::new(map.written, member));
            }
        }
    }
    entries
}
