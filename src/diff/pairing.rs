//! Finds which endpoint of one API is which of another: by the method and the shape of the path, whatever their titles.

use rustc_hash::FxHashMap;

use super::change::EndpointInSection;
use crate::model::{Endpoint, Site};
use crate::util::uri::split_origin;

/// The endpoints of one API, by the key that an endpoint of another API must share with them.
#[derive(Default)]
pub struct CounterpartIndex<'a> {
    /// The keys here include the path of the server, such as `/v1`.
    with_base_path: FxHashMap<String, Vec<EndpointInSection<'a>>>,
    without_base_path: FxHashMap<String, Vec<EndpointInSection<'a>>>,
}

impl<'a> CounterpartIndex<'a> {
    /// Indexes the endpoints of `site`.
    pub fn among(site: &'a Site) -> Self {
        let mut index = Self::default();
        for (section, endpoint) in site.endpoints() {
            let key = pairing_key(endpoint, &base_path(endpoint));
            let with_base_path = index.with_base_path.entry(key).or_default();
            with_base_path.push((section, endpoint));

            let key = pairing_key(endpoint, "");
            let without_base_path = index.without_base_path.entry(key).or_default();
            without_base_path.push((section, endpoint));
        }
        index
    }

    /// Returns the endpoints that may be `endpoint` of another API. Those with its id come first, and then those with
    /// its title.
    pub fn of(&self, endpoint: &Endpoint) -> Vec<EndpointInSection<'a>> {
        let found = self
            .with_base_path
            .get(&pairing_key(endpoint, &base_path(endpoint)))
            .or_else(|| self.without_base_path.get(&pairing_key(endpoint, "")));

        let mut candidates = found.cloned().unwrap_or_default();
        candidates
            .sort_by_key(|(_, other)| (other.id != endpoint.id, other.title != endpoint.title));
        candidates
    }
}

/// Returns the path of the endpoint's server. A webhook has none.
fn base_path(endpoint: &Endpoint) -> String {
    if endpoint.is_webhook {
        return String::new();
    }

    let server = endpoint.operation.example_server();
    let (_, path) = split_origin(&server);
    path.to_owned()
}

/// Returns a text that is the same for endpoints that a client calls in the same way.
fn pairing_key(endpoint: &Endpoint, base_path: &str) -> String {
    let path = endpoint.operation.path_shape();
    let mut fixed_query: Vec<_> = endpoint.operation.fixed_pairs().collect();
    fixed_query.sort_unstable();

    // The URL of a webhook is the client's own, so only its title tells it from the others.
    let has_no_path = path.len() <= "/".len();
    let title = if endpoint.is_webhook && has_no_path {
        &endpoint.title
    } else {
        ""
    };

    format!(
        "{} {} {base_path}{path} {fixed_query:?} {title}",
        endpoint.is_webhook, endpoint.method
    )
}
