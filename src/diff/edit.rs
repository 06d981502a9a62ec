//! Groups changes by the edit that caused them, so that one edit to a shared schema is reported once, with all the
//! endpoints that it affects.
//!
//! There are two steps. Changes that say the same of one place in the schemas become an edit. Then the edits that say
//! the same of several fields of one object are joined:
//!
//! ```text
//! GET /books    `by.born` is gone  ─┬► `born` is gone ─┬► Each of the response fields `born`, `died` is gone
//! GET /authors  `born` is gone     ─┘                  │
//! GET /books    `by.died` is gone  ─┬► `died` is gone ─┘
//! GET /authors  `died` is gone     ─┘
//! ```

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::change::{Change, EndpointPart, Level};
use super::declarations::OldDeclarations;
use super::values::ValueSegment;
use crate::api::Api;
use crate::diagnostic::{Code, Location};
use crate::schema::SchemaId;
use crate::util::text::code_span;

/// The most fields that are named beside one endpoint.
const MAX_LISTED_FIELDS: usize = 4;

/// The changes to whether a field is there. Their statements differ between a request and a response.
const PRESENCE_CODES: [Code; 4] = [
    Code::FieldAdded,
    Code::FieldRemoved,
    Code::NowRequired,
    Code::NowOptional,
];

/// One edit to the schemas, with the changes that it causes at one level.
pub struct SchemaEdit<'e, 'a> {
    /// There is always at least one. Those with the shortest path to the edited field come first.
    changes: Vec<&'e Change<'a>>,
    /// The nearest change for each field or parameter that was edited. There is always at least one.
    subjects: Vec<&'e Change<'a>>,
    /// Whether the same edit also causes changes at a more serious level. For example, an edit that
    /// breaks requests and is harmless to responses makes two `SchemaEdit`s, and this is set on the
    /// harmless one.
    pub repeats_worse_edit: bool,
}

/// What identifies an edit, whatever it means to each endpoint.
#[derive(Clone, PartialEq, Eq, Hash)]
struct EditKey<'e> {
    code: Code,
    /// This is left out for [`PRESENCE_CODES`].
    statement: Option<&'e str>,
    origin: EditOrigin<'e>,
}

/// What tells one edit from another that has the same statement.
#[derive(Clone, PartialEq, Eq, Hash)]
enum EditOrigin<'e> {
    /// A field of the old API. Its removal from a mixin has another location in each object that uses the mixin.
    OldField(SchemaId),
    Schema {
        file: &'e str,
        offset: u32,
        /// The name of the field, if the offset is shared by all the fields of an object.
        field: Option<String>,
    },
    /// A change that has no location in a schema, such as one to a common header, is known by its message.
    Message(String),
    /// For `not-compared` changes, such as a broken reference. Those with the same statement are
    /// one edit, wherever they are.
    Anywhere,
}

/// What the edits to several fields of one object have in common.
#[derive(PartialEq, Eq, Hash)]
struct SiblingKey<'e> {
    level: Level,
    code: Code,
    statement: &'e str,
    location: (&'e str, u32),
    repeats_worse_edit: bool,
    /// The object in each endpoint, as the endpoint's address, its part, and the path there.
    objects: Vec<(String, &'e EndpointPart, &'e [ValueSegment])>,
}

/// Groups `changes`, which lead from `old` to another API, by the edit that they come from, and keeps their order.
pub fn group_by_edit<'e, 'a>(
    changes: impl IntoIterator<Item = &'e Change<'a>>,
    old: &Api,
) -> Vec<SchemaEdit<'e, 'a>> {
    let mut groups: IndexMap<_, Vec<&Change>> = IndexMap::new();
    let mut worst_levels = FxHashMap::default();
    for change in changes {
        let key = edit_key(change, old);
        let worst = worst_levels.entry(key.clone()).or_insert(change.level);
        *worst = change.level.min(*worst);

        let group = groups.entry((key, change.level, &change.statement));
        group.or_default().push(change);
    }

    let mut edits = Vec::new();
    for ((key, level, _), mut changes) in groups {
        changes.sort_by_key(|change| field_depth(change));
        edits.push(SchemaEdit {
            subjects: vec![changes[0]],
            changes,
            repeats_worse_edit: worst_levels.get(&key) != Some(&level),
        });
    }
    join_siblings(edits)
}

fn edit_key<'e>(change: &'e Change, old: &Api) -> EditKey<'e> {
    let statement = if PRESENCE_CODES.contains(&change.code) {
        None
    } else {
        Some(change.statement.as_str())
    };
    EditKey {
        code: change.code,
        statement,
        origin: edit_origin(change, old),
    }
}

fn edit_origin<'e>(change: &'e Change, old: &Api) -> EditOrigin<'e> {
    if change.code == Code::NotCompared {
        return EditOrigin::Anywhere;
    }
    let Some(location) = location_in_schema(change) else {
        return EditOrigin::Message(change.message_without_status());
    };

    if PRESENCE_CODES.contains(&change.code)
        && let Some(declarations) = OldDeclarations::of(change, old)
        && let Some(id) = declarations.subject()
    {
        return EditOrigin::OldField(id);
    }
    EditOrigin::Schema {
        file: &location.source.name,
        offset: location.span.start,
        field: distinguishing_field(change),
    }
}

/// Returns the location of `change`, unless that is only the endpoint's link.
fn location_in_schema<'e>(change: &'e Change) -> Option<&'e Location> {
    let location = change.location.as_ref()?;
    match change.new {
        Some((_, endpoint)) if endpoint.operation.location.span == location.span => None,
        _ => Some(location),
    }
}

/// Returns the last name in the path of `change`, if its location alone does not say which field was edited.
fn distinguishing_field(change: &Change) -> Option<String> {
    match change.path.last() {
        Some(ValueSegment::Field(name)) if change.is_located_at_parent => Some(name.clone()),
        _ => None,
    }
}

fn field_depth(change: &Change) -> usize {
    change.field().unwrap_or_default().matches('.').count()
}

/// Joins the edits that differ only in which field of one object they are about.
fn join_siblings<'e, 'a>(edits: Vec<SchemaEdit<'e, 'a>>) -> Vec<SchemaEdit<'e, 'a>> {
    let mut joined: Vec<SchemaEdit> = Vec::new();
    let mut positions = FxHashMap::default();

    for edit in edits {
        let position = match edit.sibling_key() {
            Some(key) => *positions.entry(key).or_insert(joined.len()),
            None => joined.len(),
        };
        match joined.get_mut(position) {
            Some(sibling) => {
                sibling.changes.extend(edit.changes);
                sibling.subjects.extend(edit.subjects);
            }
            None => joined.push(edit),
        }
    }
    joined
}

impl<'e, 'a> SchemaEdit<'e, 'a> {
    /// Returns the change that is nearest to the edit, which stands for all of them.
    pub fn first(&self) -> &'e Change<'a> {
        self.changes[0]
    }

    pub fn changes(&self) -> &[&'e Change<'a>] {
        &self.changes
    }

    /// Returns `None` unless the edit is located at an object, and is about one of its fields.
    fn sibling_key(&self) -> Option<SiblingKey<'e>> {
        let first = self.first();
        let location = first.location.as_ref()?;
        distinguishing_field(first)?;

        let mut objects = Vec::new();
        for change in &self.changes {
            let (_, path_to_object) = change.path.split_last()?;
            objects.push((change.address(), &change.part, path_to_object));
        }
        Some(SiblingKey {
            level: first.level,
            code: first.code,
            statement: &first.statement,
            location: (&location.source.name, location.span.start),
            repeats_worse_edit: self.repeats_worse_edit,
            objects,
        })
    }

    /// Returns the edit as a sentence. The sentence names a status only if all the changes have the same one.
    pub fn message(&self) -> String {
        let first = self.first();
        let statement = &first.statement;
        let count = self.changes.len();
        if first.part == EndpointPart::Whole && count > 1 {
            return format!("Each of {count} endpoints {statement}");
        }

        let fields: Vec<_> = self
            .subjects
            .iter()
            .filter_map(|subject| subject.field())
            .map(|field| code_span(&field))
            .collect();
        if fields.len() > 1 {
            let noun = self.field_noun();
            return format!("Each of the {noun}s {} {statement}", fields.join(", "));
        }

        if self.changes.iter().all(|change| change.part == first.part) {
            first.message()
        } else if self.has_one_direction() {
            first.message_without_status()
        } else {
            first.message_without_part()
        }
    }

    /// Whether the changes are all in requests, or all in responses.
    fn has_one_direction(&self) -> bool {
        let is_in_request = self.first().part.is_in_request();
        let mut changes = self.changes.iter();
        changes.all(|change| change.part.is_in_request() == is_in_request)
    }

    fn field_noun(&self) -> String {
        if self.has_one_direction() {
            self.first().part.field_noun("response")
        } else {
            "field".to_owned()
        }
    }

    /// Returns one change for each endpoint that the edit affects. Each comes with a list of the fields that are
    /// affected there, unless those are just the fields in the message.
    pub fn affected_endpoints(&self) -> Vec<(&'e Change<'a>, Option<String>)> {
        let mut by_endpoint: IndexMap<String, Vec<&'e Change<'a>>> = IndexMap::new();
        for change in &self.changes {
            let address = change.address();
            by_endpoint.entry(address).or_default().push(change);
        }

        by_endpoint
            .into_values()
            .map(|changes| (changes[0], self.list_fields(&changes)))
            .collect()
    }

    /// Lists the fields of `changes`. Returns `None` if that would add nothing to the message.
    fn list_fields(&self, changes: &[&Change]) -> Option<String> {
        let unique: IndexSet<_> = changes
            .iter()
            .filter_map(|change| self.field_label(change))
            .collect();
        let mut fields = Vec::from_iter(unique);
        if fields.is_empty() || fields == self.field_label(self.first()).as_slice() {
            return None;
        }

        let count = fields.len();
        if count > MAX_LISTED_FIELDS {
            fields.truncate(MAX_LISTED_FIELDS);
            fields.push(format!("{} more", count - MAX_LISTED_FIELDS));
        }
        Some(fields.join(", "))
    }

    /// Returns the path to the field of `change`. If the message lists several fields, `*` stands for their names.
    fn field_label(&self, change: &Change) -> Option<String> {
        let field = change.field()?;
        if self.subjects.len() == 1 {
            return Some(field);
        }

        let name = distinguishing_field(change).unwrap_or_default();
        let path_to_object = field.strip_suffix(&name).unwrap_or_default();
        Some(format!("{path_to_object}*"))
    }
}
