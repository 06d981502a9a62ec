//! The warnings that the reader gives, and its record of the files with private parts.

use super::responses::normalize_status;
use super::{SchemaReader, spelling};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::Member;
use crate::schema::form::marks::{holds_instance_data, unclear_marks};
use crate::schema::form::place::Dialect;
use crate::schema::{SourcePlace, Visibility};

impl<'a> SchemaReader<'a, '_> {
    pub(super) fn warn(
        &mut self,
        code: Code,
        place: SourcePlace<'a>,
        message: String,
        hint: impl Into<String>,
    ) {
        let warning = Diagnostic::warning(code, message)
            .at(place.location())
            .help(hint);
        self.diagnostics.push(warning);
    }

    /// Warns that the `value` of the keyword `key` is ignored, because it is not what is
    /// `expected`.
    pub(super) fn warn_wrong_form(&mut self, key: &str, value: SourcePlace<'a>, expected: &str) {
        let message = format!("`{key}` must be {expected}, not {}", value.node.kind());
        let looks_like_a_field = value.node.text("type").is_some();
        let hint = if looks_like_a_field {
            "it is ignored; a field of this name belongs under `properties`"
        } else {
            "it is ignored as it stands"
        };
        self.warn(Code::InvalidKeyword, value, message, hint);
    }

    /// Whether a link, response or example is private, in which case that is recorded. Such a
    /// thing is not even read.
    pub(super) fn check_private(&mut self, place: SourcePlace<'a>) -> bool {
        let is_private = Visibility::of(place.node) == Visibility::Private;
        if is_private {
            self.record_private(place);
            if place.dialect == Dialect::OpenApi {
                self.unread_private_parts.push(place);
            }
        }
        is_private
    }

    /// Records that the file of `place` has a private part, and warns of that part's unclear marks.
    pub(super) fn record_private(&mut self, place: SourcePlace<'a>) {
        self.files_with_private_parts.insert(place.path());

        for mark in unclear_marks(place.node) {
            let key = &mark.key;
            let message = format!("`{key}` is neither true nor false, so what it marks is hidden");
            let hint = "write `true` to hide it, or `false` to show it";
            self.warn(
                Code::InvalidKeyword,
                place.inner(&mark.value),
                message,
                hint,
            );
        }
    }

    /// Warns if the key of a `member` of `holder` is a typo of one of the `known` keywords.
    pub(super) fn check_spelling(
        &mut self,
        holder: SourcePlace<'a>,
        member: &'a Member,
        known: &'static [&'static str],
    ) {
        let key = &*member.key;
        let Some(meant) = self.intended_keyword(key, known) else {
            return;
        };

        let message = format!("`{key}` is not a keyword, and is ignored");
        let warning = Diagnostic::warning(Code::UnknownKeyword, message)
            .at(holder.at(member.key_span))
            .help(typo_hint(holder, member, meant));
        self.diagnostics.push(warning);
    }

    /// Returns the keyword that `key` is a typo of. A key that the configuration names is none.
    fn intended_keyword(&mut self, key: &'a str, known: &[&'static str]) -> Option<&'static str> {
        let options = &self.config.endpoint_options;
        *self.typos.entry((key, known.len())).or_insert_with(|| {
            let mut configured = options
                .attributes
                .iter()
                .chain(&options.attribute_parameters);
            if configured.any(|name| name == key) {
                return None;
            }
            spelling::intended_keyword(key, known)
        })
    }

    /// Warns of dangling local references under an author's own keyword. Those are not followed,
    /// but should lead somewhere too.
    pub(super) fn check_local_references(&mut self, place: SourcePlace<'a>) {
        if let Some(reference) = place.node.text("$ref")
            && reference.starts_with("#/")
            && self.refs.resolve(place, reference).is_none()
        {
            let location = place.location_of("$ref");
            let warning = self.refs.dangling_warning(place, reference, location);
            self.diagnostics.push(warning);
        }

        let values = place
            .node
            .members()
            .iter()
            .filter(|member| !holds_instance_data(&member.key))
            .map(|member| &member.value);
        for node in values.chain(place.node.items()) {
            self.check_local_references(self.refs.index.scoped(place.inner(node)));
        }
    }
}

/// Returns the hint for a `member` of `holder` whose key is close to the keyword `meant`.
fn typo_hint(holder: SourcePlace, member: &Member, meant: &str) -> String {
    let is_on_a_link = holder.node.get("href").is_some();
    let mut keys = member.value.members().iter();
    let has_statuses = keys.any(|entry| normalize_status(&entry.key).is_some());

    let is_one_response = member.key.eq_ignore_ascii_case("response") && !has_statuses;
    if is_on_a_link && is_one_response {
        return "did you mean `targetSchema`, for the schema of the response?".to_owned();
    }
    format!("did you mean `{meant}`?")
}
