//! Finds the link by which a top-level schema may say where the API is.
//!
//! ```text
//! {"rel": "self", "href": "https://shop.example/v1"}
//! ```
//!
//! On the root schema this link is the API's URL. On a resource it is an endpoint like any other.
//! `roots.rs` decides which of the two a schema is, with the evidence that is gathered here.

use super::links::{LinkGroup, absolute_self_url};
use crate::schema::Link;
use crate::util::uri::split_origin;

/// What the absolute `self` link of a top-level schema says.
#[derive(Clone, Copy)]
pub struct StatedUrl<'a> {
    /// `None` if the link is private.
    pub public_url: Option<&'a str>,
    /// The link describes a request or a response too, as an endpoint does.
    pub describes_a_call: bool,
}

impl<'a> StatedUrl<'a> {
    /// Returns what the links of `group` state, if they are a top-level schema's own.
    pub fn of(group: &LinkGroup<'a>) -> Option<Self> {
        if let Some(link) = group.links.iter().find(|link| states_a_url(group, link)) {
            return Some(Self {
                public_url: absolute_self_url(link.place.node),
                describes_a_call: describes_a_call(link),
            });
        }

        if group.owner == group.root && group.has_private_url {
            return Some(Self {
                public_url: None,
                describes_a_call: false,
            });
        }
        None
    }

    /// Whether the URL is only a host, or ends in `api` or a version. No single resource is there.
    pub fn looks_like_that_of_an_api(&self) -> bool {
        let Some(url) = self.public_url else {
            return false;
        };
        let (_, path) = split_origin(url);
        let last_segment = path
            .trim_end_matches('/')
            .rsplit('/')
            .next()
            .unwrap_or_default();

        let is_version = last_segment
            .strip_prefix('v')
            .is_some_and(|number| number.starts_with(|c: char| c.is_ascii_digit()));
        is_version || matches!(last_segment, "" | "api")
    }
}

/// Whether `link`, which is one of `group`, is an absolute `self` link of a top-level schema.
pub fn states_a_url(group: &LinkGroup, link: &Link) -> bool {
    group.owner == group.root && absolute_self_url(link.place.node).is_some()
}

fn describes_a_call(link: &Link) -> bool {
    let schemas = [
        link.href_schema,
        link.schema,
        link.submission_schema,
        link.target_schema,
    ];
    schemas.iter().any(Option::is_some)
        || !link.allow.is_empty()
        || !link.responses.is_empty()
        || link.response_body.is_some()
}
