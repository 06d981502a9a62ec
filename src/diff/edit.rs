//! Groups changes by the edit that caused them, so that one edit to a shared schema is reported once, with all the
//! endpoints that it affects.

use indexmap::{IndexMap, IndexSet};

use super::change::{Change, EndpointPart, Level};
use crate::diagnostic::{Code, Location};

/// One edit to the schemas, with the changes that it causes.
pub struct SchemaEdit<'e, 'a> {
    /// There is always at least one. Those with the shortest path to the edited field come first.
    changes: Vec<&'e Change<'a>>,
}

/// What all the changes of one edit have in common.
#[derive(PartialEq, Eq, Hash)]
struct EditKey<'e> {
    level: Level,
    code: Code,
    statement: &'e str,
    is_in_request: bool,
    origin: EditOrigin<'e>,
}

/// What tells one edit from another that has the same statement.
#[derive(PartialEq, Eq, Hash)]
enum EditOrigin<'e> {
    Schema {
        file: &'e str,
        offset: u32,
        /// The name of the field, if the offset is shared by all the fields of an object.
        field: Option<String>,
    },
    /// A change that has no location in a schema, such as one to a common header, is known by its message.
    Message(String),
}

/// Groups `changes` by the edit that they come from, and keeps their order.
pub fn group_by_edit<'e, 'a>(changes: &'e [Change<'a>]) -> Vec<SchemaEdit<'e, 'a>> {
    let mut groups: IndexMap<EditKey, Vec<&Change>> = IndexMap::new();
    for change in changes {
        groups.entry(edit_key(change)).or_default().push(change);
    }

    let mut grouped = Vec::new();
    for mut changes in groups.into_values() {
        changes.sort_by_key(|change| field_depth(change));
        grouped.push(SchemaEdit { changes });
    }
    grouped
}

fn edit_key<'e>(change: &'e Change) -> EditKey<'e> {
    let origin = match location_in_schema(change) {
        Some(location) => EditOrigin::Schema {
            file: &location.source.name,
            offset: location.span.start,
            field: distinguishing_field(change),
        },
        None => EditOrigin::Message(change.message_without_status()),
    };
    let is_in_request = matches!(
        change.part,
        EndpointPart::Parameter(_) | EndpointPart::RequestBody
    );
    EditKey {
        level: change.level,
        code: change.code,
        statement: &change.statement,
        is_in_request,
        origin,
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
    if !change.is_located_at_parent {
        return None;
    }

    let path = change.field()?;
    path.rsplit('.').next().map(str::to_owned)
}

fn field_depth(change: &Change) -> usize {
    change.field().unwrap_or_default().matches('.').count()
}

impl<'e, 'a> SchemaEdit<'e, 'a> {
    /// Returns the change that is nearest to the edit, which stands for all of them.
    pub fn first(&self) -> &'e Change<'a> {
        self.changes[0]
    }

    /// Returns the edit as a sentence. The sentence names a status only if all the changes have the same one.
    pub fn message(&self) -> String {
        let first = self.first();
        let count = self.changes.len();
        if first.part == EndpointPart::Whole && count > 1 {
            return format!("Each of {count} endpoints {}", first.statement);
        }

        if self.changes.iter().all(|change| change.part == first.part) {
            first.message()
        } else {
            first.message_without_status()
        }
    }

    /// Returns one change for each endpoint that the edit affects. Each comes with a list of the fields that are
    /// affected there, unless that is just the field in the message.
    pub fn affected_endpoints(&self) -> Vec<(&'e Change<'a>, Option<String>)> {
        let mut by_endpoint: IndexMap<String, Vec<&'e Change<'a>>> = IndexMap::new();
        for change in &self.changes {
            let address = change.address();
            by_endpoint.entry(address).or_default().push(change);
        }

        let field_in_message = self.first().field();
        by_endpoint
            .into_values()
            .map(|changes| (changes[0], list_fields(&changes, field_in_message.as_ref())))
            .collect()
    }
}

/// Lists the fields of `changes`. Returns `None` if that would add nothing to `field_in_message`.
fn list_fields(changes: &[&Change], field_in_message: Option<&String>) -> Option<String> {
    let unique: IndexSet<_> = changes.iter().filter_map(|change| change.field()).collect();
    let fields = Vec::from_iter(unique);
    match fields.as_slice() {
        [] => None,
        [only] if Some(only) == field_in_message => None,
        _ => Some(fields.join(", ")),
    }
}
