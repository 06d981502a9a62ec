//! Tells whether a field that one choice lacks is really gone.
//!
//! Comparing a choice with another than its own makes fields seem to come and go:
//!
//! ```text
//! old: Cat {kind, lives}          new: anyOf [Cat {kind, lives}, Dog {kind, bark}]
//! ```
//!
//! The new `Dog` can only be compared with the old `Cat`, and lacks `lives`. But the one choice that had `lives` still
//! has it. So each finding that a field is gone or new is checked against the choices of both whole values.

use rustc_hash::FxHashMap;

use super::choices::similarity;
use super::finding::{Effect, Finding, IS_GONE, IS_NEW, ValueSegment, presence_change};
use super::question::{CompareMode, Revision, SubsetQuestion};
use super::schema_pair::SchemaPair;
use super::sets;
use crate::schema::{Merged, MessageContext, MessageFields, SchemaId};

/// The most combinations of choices that are looked at for one value.
const MAX_VARIANTS: usize = 200;
/// The most pairs of choices that are followed for one finding.
const MAX_PAIRS: usize = 400;

/// Checks the findings of one question about a whole body or parameter.
pub struct ChoiceCheck<'c, 'a> {
    schemas: &'c SchemaPair<'a>,
    root: &'c SubsetQuestion<'a>,
    /// The fate of each field, by the API that has the field and its path. Many choices may lead to one field.
    fates: FxHashMap<(Revision, Vec<ValueSegment>), FieldFate>,
}

/// What has become of a field in the choices that had it.
#[derive(Clone, Copy, Default)]
struct FieldFate {
    has_met_choices: bool,
    is_kept_somewhere: bool,
    is_lost_somewhere: bool,
    followed_pairs: usize,
}

impl<'c, 'a> ChoiceCheck<'c, 'a> {
    pub fn new(schemas: &'c SchemaPair<'a>, root: &'c SubsetQuestion<'a>) -> Self {
        Self {
            schemas,
            root,
            fates: FxHashMap::default(),
        }
    }

    /// Returns `finding` as it holds for the whole value, or `None` if it does not. `path` leads to its field.
    pub fn corrected(&mut self, mut finding: Finding, path: &[ValueSegment]) -> Option<Finding> {
        let owner = match finding.statement.as_str() {
            IS_GONE => Revision::Old,
            IS_NEW => Revision::New,
            _ => return Some(finding),
        };
        let fate = self.fate(owner, path);
        if !fate.has_met_choices || !fate.is_kept_somewhere {
            return Some(finding);
        }

        if finding.effect == Effect::Refuses {
            // The receiver requires the field, and some choice of the sender lacks it.
            let (code, statement) = presence_change(owner == Revision::New, self.root.mode);
            finding.code = code;
            finding.statement = statement.to_owned();
            return Some(finding);
        }
        if !fate.is_lost_somewhere {
            return None;
        }

        if owner == Revision::Old {
            finding.statement = "is no longer in every choice that had it".to_owned();
        }
        if finding.effect == Effect::Misleads {
            finding.effect = Effect::Unknown;
        }
        Some(finding)
    }

    fn fate(&mut self, owner: Revision, path: &[ValueSegment]) -> FieldFate {
        let mut having = &self.root.from;
        let mut other = &self.root.to;
        if having.revision != owner {
            std::mem::swap(&mut having, &mut other);
        }

        *self.fates.entry((owner, path.to_vec())).or_insert_with(|| {
            let mut fate = FieldFate::default();
            fate.follow(
                &self.schemas.merge(having),
                &self.schemas.merge(other),
                path,
                self.root.mode,
            );
            fate
        })
    }
}

impl FieldFate {
    /// Follows `path` from each choice of `having` that has it into that choice's counterparts in `other`.
    fn follow<'a>(
        &mut self,
        having: &Merged<'a>,
        other: &Merged<'a>,
        path: &[ValueSegment],
        mode: CompareMode,
    ) {
        let Some((segment, rest)) = path.split_first() else {
            self.is_kept_somewhere = true;
            return;
        };
        let other_variants = variants(other);
        if other_variants
            .iter()
            .all(|variant| child(variant, segment, mode).is_none())
        {
            self.is_lost_somewhere = true;
            return;
        }

        let own_variants = variants(having);
        if own_variants.len() > 1 || other_variants.len() > 1 {
            self.has_met_choices = true;
        }
        for own in &own_variants {
            let Some(own_child) = child(own, segment, mode) else {
                continue;
            };
            let counterparts = counterparts(own, own_variants.len(), &other_variants);
            let children: Vec<_> = counterparts
                .iter()
                .filter_map(|counterpart| child(counterpart, segment, mode))
                .collect();
            if children.is_empty() && !counterparts.is_empty() {
                self.is_lost_somewhere = true;
            }

            for other_child in children {
                self.followed_pairs += 1;
                if self.followed_pairs > MAX_PAIRS {
                    // Past the limit, the finding is not dropped.
                    self.is_lost_somewhere = true;
                    return;
                }
                self.follow(&own_child, &other_child, rest, mode);
            }
        }
    }
}

/// Returns those of `others` that `own`, which is one of `own_count` choices, may have become.
fn counterparts<'m, 'a>(
    own: &Merged<'a>,
    own_count: usize,
    others: &'m [Merged<'a>],
) -> Vec<&'m Merged<'a>> {
    if own_count == 1 && others.len() == 1 {
        return others.iter().collect();
    }

    let similarities: Vec<_> = others.iter().map(|other| similarity(own, other)).collect();
    let best = similarities.iter().max().copied().flatten();

    let mut found = Vec::new();
    for (other, similarity) in others.iter().zip(similarities) {
        // One list of fields may have been split into several choices.
        if similarity.is_some() && (similarity == best || own_count == 1) {
            found.push(other);
        }
    }
    found
}

/// Returns `merged` with each combination of its choices. If those are too many, `merged` is the only variant.
fn variants<'a>(merged: &Merged<'a>) -> Vec<Merged<'a>> {
    let own_ids = sets::outermost_ids(merged);
    let mut pending = vec![own_ids.clone()];
    let mut settled = Vec::new();

    while let Some(ids) = pending.pop() {
        let variant = merged.graph.merge(&ids);
        let Some(choices) = first_open_group(&variant) else {
            settled.push(variant);
            continue;
        };
        if variant.truncated || settled.len() + pending.len() + choices.len() > MAX_VARIANTS {
            return vec![merged.graph.merge(&own_ids)];
        }

        for choice in choices {
            let mut narrowed = ids.clone();
            narrowed.push(*choice);
            pending.push(narrowed);
        }
    }
    settled
}

fn first_open_group<'a>(merged: &Merged<'a>) -> Option<&'a [SchemaId]> {
    merged
        .logics()
        .flat_map(|logic| [logic.one_of.as_slice(), logic.any_of.as_slice()])
        .find(|group| !group.is_empty() && merged.chosen(group).is_none())
}

/// Returns the schemas of the field or item at `segment`, if `parent` declares it and it can be sent.
fn child<'a>(parent: &Merged<'a>, segment: &ValueSegment, mode: CompareMode) -> Option<Merged<'a>> {
    let ids = match segment {
        ValueSegment::Item => parent.items(),
        ValueSegment::Field(name) if parent.declares(name) => parent.property_schemas(name),
        ValueSegment::Field(name) if name == ValueSegment::OTHER_FIELDS => parent
            .objects()
            .filter_map(|rules| rules.additional)
            .collect(),
        ValueSegment::Field(position) => parent.item_schemas(position.parse().ok()?),
    };

    let merged = parent.graph.merge(&ids);
    let context = match mode {
        CompareMode::Request => MessageContext::REQUEST,
        _ => MessageContext::RESPONSE,
    };
    let is_never_sent = match segment {
        ValueSegment::Field(name) => MessageFields::new(parent, context).omits(name),
        ValueSegment::Item => false,
    };
    if ids.is_empty() || merged.is_never() || is_never_sent {
        return None;
    }
    Some(merged)
}
