//! The state of comparing two endpoints, and the step from findings about schemas to changes.
//!
//! The files for the parts of an endpoint add their own methods to [`EndpointPair`].

use super::change::{Change, EndpointInSection, EndpointPart, Level};
use super::media_types::media_type_change;
use super::values::{
    CompareMode, Comparer, Finding, Revision, Side, SubsetQuestion, ValueSegment, xml_root_findings,
};
use crate::diagnostic::Code;
use crate::model::{Endpoint, Section};
use crate::schema::{Merged, SchemaId, Types};
use crate::util::text::code_span;

/// An old endpoint and its counterpart in the new API, while they are being compared.
pub struct EndpointPair<'c, 'a> {
    pub comparer: &'c Comparer<'a>,
    pub old_section: &'a Section,
    pub old: &'a Endpoint,
    pub new_section: &'a Section,
    pub new: &'a Endpoint,
    /// What has been found so far.
    pub changes: Vec<Change<'a>>,
}

/// One body, parameter or header, as the old API and the new describe it.
pub struct ValuePair<'a> {
    pub part: EndpointPart,
    /// The name of a parameter or a header.
    pub name: Option<&'a str>,
    pub old: Side<'a>,
    pub new: Side<'a>,
    pub mode: CompareMode,
    /// The types that the value can have on the wire.
    pub types: Types,
    /// Whether both APIs write the value as XML.
    pub is_xml: bool,
}

impl<'a> ValuePair<'a> {
    fn question(&self, from: &Side<'a>, to: &Side<'a>) -> SubsetQuestion<'a> {
        SubsetQuestion {
            from: from.clone(),
            to: to.clone(),
            types: self.types,
            mode: self.mode,
            is_whole_value: true,
        }
    }
}

/// Takes something of the old API and something of the new, and returns the sender's first and the receiver's second.
///
/// The client keeps to the old API, so it sends old requests and receives new responses.
pub fn sender_and_receiver<T>(mode: CompareMode, old: T, new: T) -> (T, T) {
    match mode {
        CompareMode::Request => (old, new),
        _ => (new, old),
    }
}

impl<'c, 'a> EndpointPair<'c, 'a> {
    pub fn new(
        comparer: &'c Comparer<'a>,
        (old_section, old): EndpointInSection<'a>,
        (new_section, new): EndpointInSection<'a>,
    ) -> Self {
        Self {
            comparer,
            old_section,
            old,
            new_section,
            new,
            changes: Vec::new(),
        }
    }

    /// Returns how the request is compared. A client receives the request of a webhook, as it would a response.
    pub fn request_mode(&self) -> CompareMode {
        if self.new.is_webhook {
            CompareMode::Response
        } else {
            CompareMode::Request
        }
    }

    /// Returns how the responses are compared. A client sends the response of a webhook, as it would a request.
    pub fn response_mode(&self) -> CompareMode {
        if self.new.is_webhook {
            CompareMode::Request
        } else {
            CompareMode::Response
        }
    }

    /// Returns the side for a value of the old endpoint that `ids` describe.
    pub fn old_side(&self, ids: &[SchemaId]) -> Side<'a> {
        let schemas = &self.comparer.schemas;
        schemas.side(Revision::Old, self.old_section, ids)
    }

    /// Returns the side for a value of the new endpoint that `ids` describe.
    pub fn new_side(&self, ids: &[SchemaId]) -> Side<'a> {
        let schemas = &self.comparer.schemas;
        schemas.side(Revision::New, self.new_section, ids)
    }

    /// Merges the schemas of `side`.
    pub fn merge(&self, side: &Side) -> Merged<'a> {
        self.comparer.schemas.merge(side)
    }

    /// Reports a change to `part` as a whole, located at the new link.
    pub fn report(
        &mut self,
        level: Level,
        code: Code,
        part: EndpointPart,
        statement: impl Into<String>,
    ) {
        let change = self.change_at_link(level, code, part, statement.into());
        self.changes.push(change);
    }

    /// Reports a change to the parameter, header or form field `name` in `part`, located at the new link.
    pub fn report_named(
        &mut self,
        level: Level,
        code: Code,
        part: EndpointPart,
        name: &str,
        statement: impl Into<String>,
    ) {
        let mut change = self.change_at_link(level, code, part, statement.into());
        change.path.push(ValueSegment::Field(name.to_owned()));
        self.changes.push(change);
    }

    fn change_at_link(
        &self,
        level: Level,
        code: Code,
        part: EndpointPart,
        statement: String,
    ) -> Change<'a> {
        Change {
            level,
            code,
            part,
            path: Vec::new(),
            is_located_at_parent: true,
            statement,
            witness: None,
            location: Some(self.new.operation.location.clone()),
            old: Some((self.old_section, self.old)),
            new: Some((self.new_section, self.new)),
        }
    }

    /// Returns the changes to the schemas of `value`, without reporting them.
    pub fn value_changes(&self, value: &ValuePair<'a>) -> Vec<Change<'a>> {
        let (sender, receiver) = sender_and_receiver(value.mode, &value.old, &value.new);

        let mut changes = Vec::new();

        // What the receiver's schemas refuse of the sender's values can break a client.
        let is_text = value.name.is_some();
        let harmful = self
            .comparer
            .findings_with_witnesses(value.question(sender, receiver), is_text);
        for found in harmful.iter() {
            let mut change = self.change_from_finding(value, &found.path, &found.finding);
            change.witness = found.witness.clone();
            changes.push(change);
        }

        // What the receiver accepts beyond that is worth telling, but harms no one.
        for found in self
            .comparer
            .findings(value.question(receiver, sender))
            .iter()
        {
            let mut change = self.change_from_finding(value, &found.path, &found.finding);
            change.level = Level::Info;
            changes.push(change);
        }

        if value.is_xml {
            for finding in xml_root_findings(&self.merge(&value.old), &self.merge(&value.new)) {
                changes.push(self.change_from_finding(value, &[], &finding));
            }
        } else {
            changes.retain(|change| change.code != Code::XmlChanged);
        }
        changes
    }

    fn change_from_finding(
        &self,
        value: &ValuePair,
        path: &[ValueSegment],
        finding: &Finding,
    ) -> Change<'a> {
        let level = Level::of(finding.effect);
        let statement = finding.statement.clone();
        let mut change = self.change_at_link(level, finding.code, value.part.clone(), statement);

        if let Some(name) = value.name {
            change.path.push(ValueSegment::Field(name.to_owned()));
        }
        change.path.extend_from_slice(path);

        change.is_located_at_parent = finding.field.is_some();
        if let Some(location) = &finding.location {
            change.location = Some(location.clone());
        }
        change
    }

    /// Reports the changes to the schemas of the body of a request or a response.
    pub fn compare_body_schemas(
        &mut self,
        part: EndpointPart,
        old: Side<'a>,
        new: Side<'a>,
        mode: CompareMode,
        is_xml: bool,
    ) {
        let changes = self.value_changes(&ValuePair {
            part,
            name: None,
            old,
            new,
            mode,
            types: Types::ANY,
            is_xml,
        });
        self.changes.extend(changes);
    }

    /// Reports a change to the media type of a request or a response.
    pub fn compare_media_types(
        &mut self,
        part: EndpointPart,
        old: &str,
        new: &str,
        mode: CompareMode,
    ) {
        let (sent, accepted) = sender_and_receiver(mode, old, new);
        let Some(level) = media_type_change(sent, accepted) else {
            return;
        };

        let statement = format!(
            "now has the media type {}, where it had {}",
            code_span(new),
            code_span(old)
        );
        self.report(level, Code::MediaTypeChanged, part, statement);
    }
}
