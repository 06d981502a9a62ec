//! Reads the `links` of a response, which say what a client can ask for next.

use super::reader::{ApiObject, FollowUpTarget, MapEntry, OpenApiReader};
use super::vocabulary::LINK_FIELDS;
use crate::diagnostic::Code;
use crate::schema::FollowUpSpec;
use crate::util::text::did_you_mean;
use crate::util::uri::is_http;

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Reads the `links` of `response`, without those that are private or lead to something private.
    pub fn follow_ups(&mut self, response: ApiObject<'a>) -> Vec<FollowUpSpec<'a>> {
        let mut follow_ups = Vec::new();
        for entry in self.entries(response, "links") {
            follow_ups.extend(self.follow_up(entry));
        }
        follow_ups
    }

    fn follow_up(&mut self, entry: MapEntry<'a>) -> Option<FollowUpSpec<'a>> {
        let link = self.object(entry.key, entry.value)?;
        if self.is_private(link) {
            return None;
        }
        self.check_fields(link, LINK_FIELDS);
        let FollowUpTarget::Public(target) = self.follow_up_target(entry, link)? else {
            return None;
        };

        let mut parameters = Vec::new();
        for parameter in self.entries(link, "parameters") {
            parameters.push((parameter.key, parameter.value.node));
        }
        Some(FollowUpSpec {
            place: link.target,
            name: entry.key,
            description: self.text(link, "description"),
            target,
            parameters,
            body: link.get("requestBody").map(|body| body.node),
        })
    }

    /// Finds the operation that `link` leads to, and says so if there is none.
    fn follow_up_target(
        &mut self,
        entry: MapEntry<'a>,
        link: ApiObject<'a>,
    ) -> Option<FollowUpTarget<'a>> {
        let message = format!(
            "the link `{}` leads to no operation of this document, and is left out",
            entry.key
        );
        let mut hint = "name the operation with `operationId` or `operationRef`".to_owned();

        if let Some(id) = self.text(link, "operationId") {
            if let Some(target) = self.targets_by_id.get(id) {
                return Some(target.clone());
            }
            hint = did_you_mean(id, self.targets_by_id.keys().copied()).unwrap_or(hint);
        } else if let Some(reference) = self.text(link, "operationRef") {
            if let Some(target) = self.referenced_operation(link, reference) {
                return Some(target);
            }
            // A link to another API is correct, but that API is not fetched.
            if is_http(reference) {
                let hint = "mention the other API in the description of the response";
                self.note_at(Code::InvalidLink, entry.key_location(), message, hint);
                return None;
            }
        }

        self.warn_at(Code::InvalidLink, entry.key_location(), message, hint);
        None
    }

    fn referenced_operation(
        &mut self,
        link: ApiObject<'a>,
        reference: &str,
    ) -> Option<FollowUpTarget<'a>> {
        let written = self.schemas.refs.resolve(link.target, reference)?.place;
        let operation = self.schemas.follow(written)?;
        self.targets_by_node.get(&operation.node.address()).cloned()
    }
}
