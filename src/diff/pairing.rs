//! Which old endpoint is which new one: by method and the shape of the path, whatever they are called.

use rustc_hash::FxHashMap;

use super::change::Placed;
use crate::model::{Endpoint, Site};
use crate::util::uri::split_origin;

/// The endpoints of one API, by their shapes with the path of their server and without.
pub struct Counterparts<'a>([FxHashMap<String, Vec<Placed<'a>>>; 2]);

fn shapes(endpoint: &Endpoint) -> [String; 2] {
    let operation = &endpoint.operation;
    let path = operation.path_shape();
    let mut fixed: Vec<_> = operation.fixed_pairs().collect();
    fixed.sort_unstable();
    // The URL of a webhook is the client's own, so only its name tells it from the others.
    let name = if endpoint.is_webhook && path.len() < 2 {
        &endpoint.title
    } else {
        ""
    };
    let server = operation.example_server();
    let base = if endpoint.is_webhook {
        ""
    } else {
        split_origin(&server).1
    };
    [base, ""].map(|base| {
        format!(
            "{} {} {base}{path} {fixed:?} {name}",
            endpoint.is_webhook, endpoint.method
        )
    })
}

impl<'a> Counterparts<'a> {
    pub fn among(site: &'a Site) -> Self {
        let mut by_shape = Self(Default::default());
        for placed in site.endpoints() {
            for (map, shape) in by_shape.0.iter_mut().zip(shapes(placed.1)) {
                map.entry(shape).or_default().push(placed);
            }
        }
        by_shape
    }

    /// The endpoints that `endpoint` of another API may be, those with its title first.
    pub fn of(&self, endpoint: &Endpoint) -> Vec<Placed<'a>> {
        let mut found = self
            .0
            .iter()
            .zip(shapes(endpoint))
            .find_map(|(map, shape)| map.get(&shape))
            .cloned()
            .unwrap_or_default();
        found.sort_by_key(|(_, other)| (other.id != endpoint.id, other.title != endpoint.title));
        found
    }
}
