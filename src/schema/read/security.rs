//! Reads OpenAPI's `security` keyword.

use super::SchemaReader;
use crate::load::Node;
use crate::schema::form::openapi::RequiredSchemes;
use crate::schema::refs::FoundLinks;
use crate::schema::{SecuritySpec, SourcePlace};

impl<'a> SchemaReader<'a, '_> {
    /// Reads the `security` of `link`, or else that of the nearest schema around it that has one.
    pub(super) fn read_security(
        &mut self,
        link: SourcePlace<'a>,
        found: &FoundLinks<'a>,
    ) -> Option<SecuritySpec<'a>> {
        let value = find_security(link, found)?;

        let Some(alternatives) = parse_alternatives(value.node) else {
            // Without `[security]` in the configuration, the keyword may well be the author's own.
            if !self.config.security.is_empty() {
                self.warn_wrong_form("security", value, "a list of the names of schemes");
            }
            return None;
        };
        Some(SecuritySpec {
            location: value.location(),
            alternatives,
        })
    }

    /// Records the `security` of a private `link`, which is all that is read of such a link.
    pub(super) fn record_private_security(
        &mut self,
        link: SourcePlace<'a>,
        found: &FoundLinks<'a>,
    ) {
        let security = find_security(link, found).and_then(|value| {
            Some(SecuritySpec {
                location: value.location(),
                alternatives: parse_alternatives(value.node)?,
            })
        });
        self.security_of_private_links.push(security);
    }
}

/// Returns the value of the `security` keyword that applies to `link`.
fn find_security<'a>(link: SourcePlace<'a>, found: &FoundLinks<'a>) -> Option<SourcePlace<'a>> {
    let holders = [Some(link), Some(found.owner), found.entry, Some(found.root)];
    holders
        .into_iter()
        .flatten()
        .find_map(|holder| holder.get("security"))
}

/// Returns the `security` that `holder` itself has, if that has the right form.
pub(super) fn own_security(holder: SourcePlace<'_>) -> Option<SecuritySpec<'_>> {
    let value = holder.get("security")?;
    Some(SecuritySpec {
        location: value.location(),
        alternatives: parse_alternatives(value.node)?,
    })
}

/// Parses the value of `security`. Returns `None` if any entry has the wrong form.
fn parse_alternatives(value: &Node) -> Option<Vec<RequiredSchemes<'_>>> {
    if value.as_lenient_bool() == Some(false) {
        return Some(Vec::new());
    }
    value.one_or_many().iter().map(required_schemes).collect()
}

/// Parses the name of one scheme, or a map from the names of schemes to their scopes.
fn required_schemes(entry: &Node) -> Option<RequiredSchemes<'_>> {
    if let Some(name) = entry.as_str() {
        return Some(vec![(name, Vec::new())]);
    }
    if !entry.is_object() {
        return None;
    }

    let mut schemes = Vec::new();
    for member in entry.members() {
        let scopes = member.value.one_or_many().iter().filter_map(Node::as_str);
        schemes.push((&*member.key, scopes.collect()));
    }
    Some(schemes)
}
