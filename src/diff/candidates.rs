//! Picks the few new endpoints that an old one is compared with, where many share its method and path.
//!
//! An RPC API may have thousands of links to `POST /rpc`, and to compare each with each would take quadratic time. So
//! the new endpoints are indexed by their features, such as the schema of each field, and the rarest features of the
//! old endpoint lead to its candidates.
//!
//! ```text
//! feature of the old endpoint       new endpoints that have it   candidates
//! op is {"const": "reboot"}         1                            that one
//! there is a field named "value"    2,000                        the first that is not matched yet
//! ```

use std::hash::{BuildHasher, Hash};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::change::EndpointInSection;
use super::pairing::EndpointGroup;
use super::values::{Revision, SchemaPair};
use crate::schema::SchemaId;

/// The most candidates that an endpoint is compared with.
const MAX_CANDIDATES: usize = 8;

/// The hash of something that an endpoint may share with its counterpart.
type Feature = u64;

/// Finds the candidates for each old endpoint.
#[derive(Default)]
pub struct CandidateFinder<'a> {
    /// The index of each large group that has been needed, by the group's number.
    indexes: FxHashMap<usize, FxHashMap<Feature, FeatureOwners>>,
    /// The ids of the new endpoints that are the counterpart of some old one.
    pub matched_ids: FxHashSet<&'a str>,
}

/// The members of a group that have one feature.
#[derive(Default)]
struct FeatureOwners {
    positions: Vec<usize>,
    /// How many of the first `positions` are known to be matched.
    matched_count: usize,
}

impl<'a> CandidateFinder<'a> {
    /// Returns the members of `group` that may be the counterpart of `old`, the likeliest first.
    pub fn candidates(
        &mut self,
        schemas: &SchemaPair,
        group: &EndpointGroup<'a>,
        old: EndpointInSection,
    ) -> Vec<EndpointInSection<'a>> {
        let (_, old_endpoint) = old;
        let mut positions: IndexSet<_> = group.namesakes(old_endpoint).collect();
        if group.members.len() <= MAX_CANDIDATES {
            positions.extend(0..group.members.len());
        } else {
            positions.extend(self.with_shared_features(schemas, group, old));
        }

        positions
            .into_iter()
            .take(MAX_CANDIDATES)
            .map(|position| group.members[position])
            .collect()
    }

    /// Returns the positions of members of `group` that share a feature with `old`, by the rarest feature first.
    fn with_shared_features(
        &mut self,
        schemas: &SchemaPair,
        group: &EndpointGroup,
        old: EndpointInSection,
    ) -> Vec<usize> {
        let index = self
            .indexes
            .entry(group.number)
            .or_insert_with(|| index_features(schemas, group));
        let mut shared = Vec::from_iter(features(schemas, Revision::Old, old));
        shared.sort_by_key(|feature| index.get(feature).map(|owners| owners.positions.len()));

        let is_matched = |position: usize| {
            let (_, endpoint) = group.members[position];
            self.matched_ids.contains(endpoint.id.as_str())
        };
        let mut positions = Vec::new();
        for feature in shared {
            let Some(owners) = index.get_mut(&feature) else {
                continue;
            };
            if owners.positions.len() <= MAX_CANDIDATES {
                positions.extend(&owners.positions);
            } else {
                positions.extend(owners.first_unmatched(is_matched));
            }
        }
        positions
    }
}

impl FeatureOwners {
    /// Returns the first owner that is not matched yet, or the last one if all are.
    fn first_unmatched(&mut self, is_matched: impl Fn(usize) -> bool) -> Option<usize> {
        while let Some(&position) = self.positions.get(self.matched_count) {
            if !is_matched(position) {
                return Some(position);
            }
            self.matched_count += 1;
        }
        self.positions.last().copied()
    }
}

fn index_features(
    schemas: &SchemaPair,
    group: &EndpointGroup,
) -> FxHashMap<Feature, FeatureOwners> {
    let mut index: FxHashMap<Feature, FeatureOwners> = FxHashMap::default();
    for (position, member) in group.members.iter().enumerate() {
        for feature in features(schemas, Revision::New, *member) {
            index.entry(feature).or_default().positions.push(position);
        }
    }
    index
}

/// Returns the features of an endpoint. One of them is its method, which the whole group has.
fn features(
    schemas: &SchemaPair,
    revision: Revision,
    (section, endpoint): EndpointInSection,
) -> IndexSet<Feature> {
    let mut values: Vec<(&str, &[SchemaId])> = Vec::new();
    for parameter in &endpoint.operation.parameters {
        values.push((&parameter.name, &parameter.schemas));
    }
    if let Some(body) = &endpoint.operation.body {
        values.push(("request", &body.schemas));
    }
    for response in &endpoint.responses {
        if let Some(body) = &response.body {
            values.push(("response", &body.schemas));
        }
    }

    let mut found = IndexSet::new();
    let mut all_values = Vec::new();
    for (place, ids) in values {
        let side = schemas.side(revision, section, ids);
        let whole = feature((place, schemas.fingerprint(&side, ids)));
        all_values.push(whole);
        found.insert(whole);
        found.insert(feature(place));

        for (name, property) in schemas.merge(&side).properties() {
            let fingerprint = schemas.fingerprint(&side, &property.schemas);
            found.insert(feature((place, name, fingerprint)));
            found.insert(feature((place, name)));
        }
    }

    found.insert_before(0, feature(all_values));
    found.insert(feature(("rel", &endpoint.rel)));
    found.insert(feature(("method", &endpoint.method)));
    found
}

fn feature(description: impl Hash) -> Feature {
    FxBuildHasher.hash_one(description)
}
