//! Finds which endpoint of one API is which of another: by the method and the shape of the path, whatever their titles.

use rustc_hash::FxHashMap;

use super::change::EndpointInSection;
use crate::model::{Endpoint, Site};
use crate::util::uri::split_origin;

/// The endpoints of one API, by the key that an endpoint of another API must share with them.
#[derive(Default)]
pub struct CounterpartIndex<'a> {
    /// The keys here include the path of the server, such as `/v1`.
    with_base_path: FxHashMap<String, EndpointGroup<'a>>,
    without_base_path: FxHashMap<String, EndpointGroup<'a>>,
    /// The webhooks and callbacks that have a name.
    by_name: FxHashMap<String, EndpointGroup<'a>>,
}

/// The endpoints of one API that a client calls in the same way.
#[derive(Default)]
pub struct EndpointGroup<'a> {
    /// No other group of the index has this number.
    pub number: usize,
    pub members: Vec<EndpointInSection<'a>>,
    /// The position of the member with each id.
    by_id: FxHashMap<&'a str, usize>,
    /// The position of the first member with each title.
    by_title: FxHashMap<&'a str, usize>,
}

impl<'a> CounterpartIndex<'a> {
    /// Indexes the endpoints of `site`.
    pub fn among(site: &'a Site) -> Self {
        let mut index = Self::default();
        for (section, endpoint) in site.endpoints() {
            if let Some(key) = name_key(endpoint) {
                let number = index.group_count();
                let group = index
                    .by_name
                    .entry(key)
                    .or_insert_with(|| EndpointGroup::new(number));
                group.add((section, endpoint));
            }

            let number = index.group_count();
            let key = pairing_key(endpoint, &base_path(endpoint));
            let group = index
                .with_base_path
                .entry(key)
                .or_insert_with(|| EndpointGroup::new(number));
            group.add((section, endpoint));

            let number = index.group_count();
            let key = pairing_key(endpoint, "");
            let group = index
                .without_base_path
                .entry(key)
                .or_insert_with(|| EndpointGroup::new(number));
            group.add((section, endpoint));
        }
        index
    }

    fn group_count(&self) -> usize {
        self.with_base_path.len() + self.without_base_path.len() + self.by_name.len()
    }

    /// Returns the endpoints that may be `endpoint` of another API.
    pub(super) fn group_of(&self, endpoint: &Endpoint) -> Option<&EndpointGroup<'a>> {
        // Names are compared only if both APIs have them.
        if let Some(key) = name_key(endpoint)
            && !self.by_name.is_empty()
        {
            return self.by_name.get(&key);
        }

        self.with_base_path
            .get(&pairing_key(endpoint, &base_path(endpoint)))
            .or_else(|| self.without_base_path.get(&pairing_key(endpoint, "")))
    }

    /// Returns the endpoint that is likeliest to be `endpoint` of another API, without comparing their schemas.
    pub fn closest(&self, endpoint: &Endpoint) -> Option<EndpointInSection<'a>> {
        let group = self.group_of(endpoint)?;
        let position = group.namesakes(endpoint).next().unwrap_or(0);
        group.members.get(position).copied()
    }
}

impl<'a> EndpointGroup<'a> {
    fn new(number: usize) -> Self {
        Self {
            number,
            ..Self::default()
        }
    }

    fn add(&mut self, (section, endpoint): EndpointInSection<'a>) {
        let position = self.members.len();
        self.by_id.entry(&endpoint.id).or_insert(position);
        self.by_title.entry(&endpoint.title).or_insert(position);
        self.members.push((section, endpoint));
    }

    /// Returns the position of the member that has the id of `endpoint`, and then that of one with its title.
    pub fn namesakes(&self, endpoint: &Endpoint) -> impl Iterator<Item = usize> + use<> {
        let with_id = self.by_id.get(endpoint.id.as_str()).copied();
        let with_title = self.by_title.get(endpoint.title.as_str()).copied();
        with_id.into_iter().chain(with_title)
    }
}

/// Returns the method, the name and the trigger of a webhook or a callback that has a name.
fn name_key(endpoint: &Endpoint) -> Option<String> {
    let name = endpoint.webhook_name.as_ref()?;
    let trigger = endpoint
        .callback
        .as_ref()
        .map(|callback| &callback.trigger_shape);
    Some(format!("{} {name:?} {trigger:?}", endpoint.method))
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
