//! Changes as people want them: one edit to a shared schema once, with the endpoints that it reaches.

use indexmap::IndexMap;

use super::change::{Change, Part};

/// One edit, with the changes that it makes. The first is the nearest to it.
pub struct Edit<'e, 'a>(pub Vec<&'e Change<'a>>);

/// `changes` by the edit that they come from, in the same order.
pub fn edits<'e, 'a>(changes: &'e [Change<'a>]) -> Vec<Edit<'e, 'a>> {
    let mut by_edit: IndexMap<_, Vec<_>> = IndexMap::new();
    for change in changes {
        // What has no place in a schema of its own, such as a common header, is known by its words.
        let is_at_the_link = |span| {
            change
                .new
                .is_some_and(|(_, endpoint)| endpoint.operation.location.span == span)
        };

        let place = change
            .location
            .as_ref()
            .filter(|place| !is_at_the_link(place.span))
            .map(|place| (&place.source.name, place.span.start));
        let subject = match place {
            Some(_) if change.names_its_field => change
                .field()
                .and_then(|path| path.rsplit('.').next().map(str::to_owned)),
            Some(_) => None,
            None => Some(change.message(false)),
        };
        by_edit
            .entry((
                change.level,
                change.code,
                &change.statement,
                place,
                subject,
                matches!(change.part, Part::Parameter(_) | Part::RequestBody),
            ))
            .or_default()
            .push(change);
    }
    by_edit.values_mut().for_each(|changes| {
        changes.sort_by_key(|change| change.field().map_or(0, |path| path.matches('.').count()))
    });
    by_edit.into_values().map(Edit).collect()
}

impl<'e, 'a> Edit<'e, 'a> {
    pub fn first(&self) -> &'e Change<'a> {
        self.0[0]
    }

    /// It names a status only if that is the same throughout.
    pub fn message(&self) -> String {
        if self.first().part == Part::Endpoint && self.0.len() > 1 {
            return format!(
                "Each of {} endpoints {}",
                self.0.len(),
                self.first().statement
            );
        }
        self.first()
            .message(self.0.iter().all(|change| change.part == self.first().part))
    }

    /// One change for each endpoint that it reaches, with the fields there if they are not the one in the message.
    pub fn reach(&self) -> Vec<(&'e Change<'a>, Option<String>)> {
        let mut by_endpoint: IndexMap<_, (_, indexmap::IndexSet<_>)> = IndexMap::new();
        for change in &self.0 {
            by_endpoint
                .entry(change.address())
                .or_insert_with(|| (*change, Default::default()))
                .1
                .extend(change.field());
        }
        let named = Vec::from_iter(self.first().field());
        let words = |fields: Vec<String>| {
            (fields != named && !fields.is_empty()).then(|| fields.join(", "))
        };
        by_endpoint
            .into_values()
            .map(|(change, fields)| (change, words(Vec::from_iter(fields))))
            .collect()
    }
}
