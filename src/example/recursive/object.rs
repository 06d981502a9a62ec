//! Objects: the properties worth showing, then repairs until nothing is violated.

use std::borrow::Cow;
use std::cmp::Ordering;

use serde_json::{Map, Value};

use super::audience::is_deprecated;
use super::discriminator::{Tag, tag};
use super::maker::Maker;
use super::overlap::Overlap;
use super::spec::{Made, Miss, Purpose, ValueSpec, Why};
use crate::limits;
use crate::schema::{Merged, ObjectRules, Property, SchemaId, SchemaIds, Types};

/// An object that shows only its plain properties gives up looking for them after this many others.
const MOST_PASSED_OVER: usize = 24;
const MOST_REPAIRS: usize = 64;
/// Names tried for a property that the schema does not name.
const NAME_TRIES: usize = 8;

/// An object in the making.
#[derive(Clone)]
pub struct Draft<'d, 'a> {
    pub merged: &'d Merged<'a>,
    pub spec: &'d ValueSpec<'d>,
    pub members: Map<String, Value>,
    tag: Option<Tag<'a>>,
}

impl Draft<'_, '_> {
    fn needs(&self, name: &str) -> bool {
        self.merged.requires(name) || self.spec.present.contains(&name) || self.is_tag(name)
    }

    pub fn is_tag(&self, name: &str) -> bool {
        self.tag.is_some_and(|tag| tag.property == name)
    }

    /// Its optional properties, last first.
    pub fn spare(&self) -> Vec<String> {
        self.members
            .keys()
            .rev()
            .filter(|name| !self.needs(name))
            .cloned()
            .collect()
    }
}

impl<'a> Maker<'a> {
    pub(super) fn object(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        preset: Option<&Value>,
    ) -> Made {
        self.depth += 1;
        let attempt = |with_optional: bool| {
            move |maker: &mut Self| {
                let mut draft = Draft {
                    merged,
                    spec,
                    members: Map::new(),
                    tag: tag(merged),
                };
                let filled =
                    maker.fill(&mut draft, preset.filter(|_| with_optional), with_optional);
                let is_simple = spec.avoid.is_empty() && preset.is_none() && !merged.is_entangled();
                match filled.and_then(|()| {
                    if is_simple {
                        Ok(())
                    } else {
                        maker.repair(&mut draft)
                    }
                }) {
                    Ok(()) => Ok(Value::Object(draft.members)),
                    Err(miss) => Err((
                        miss.why != Why::Unsatisfied || miss.at != spec.schemas.first().copied(),
                        Miss {
                            best: Some(Value::Object(draft.members).into()),
                            ..miss
                        },
                    )),
                }
            }
        };
        // Fewer properties help only where the object itself was at fault, and not a value in it.
        let made = attempt(true)(self).or_else(|(is_final, miss)| {
            if is_final {
                Err(miss)
            } else {
                attempt(false)(self).or(Err(miss))
            }
        });
        self.depth -= 1;
        made
    }

    fn fill(
        &mut self,
        draft: &mut Draft<'_, 'a>,
        preset: Option<&Value>,
        with_optional: bool,
    ) -> Result<(), Miss> {
        let (merged, spec) = (draft.merged, draft.spec);
        let mut room = if with_optional {
            self.room_for_optional()
        } else {
            0
        };
        let (mut failure, mut passed_over) = (None, 0);
        self.add_undeclared_tag(draft);
        for (name, property) in merged.properties() {
            let optional = !draft.needs(name);
            if spec.absent.contains(&name)
                || (optional && (room == 0 || self.is_not_worth_showing(&property)))
            {
                continue;
            }
            let schemas = merged.with_undeclared(name, property.schemas);
            let own = ValueSpec {
                optional,
                variant: spec.variant,
                ..ValueSpec::new(&schemas, name)
            };
            let made = self
                .given_value(draft, preset, &own)
                .map_or_else(|| self.make(&own), Ok);
            match made {
                Ok(value) => {
                    room = room.saturating_sub(usize::from(optional));
                    draft.members.insert(name.to_owned(), value);
                }
                Err(miss) if self.is_spent() || (!optional && miss.why == Why::Cycle) => {
                    return Err(miss);
                }
                Err(mut miss) if !optional => {
                    draft
                        .members
                        .extend(miss.best.take().map(|value| (name.to_owned(), *value)));
                    // What forbids a name that is not declared is no place to point at.
                    miss.at = miss
                        .at
                        .filter(|_| merged.declares(name))
                        .or(spec.schemas.first().copied());
                    failure.get_or_insert(miss);
                }
                Err(_) if self.depth > self.detail.all => {
                    passed_over += 1;
                    room = if passed_over < MOST_PASSED_OVER {
                        room
                    } else {
                        0
                    };
                }
                Err(_) => {}
            }
        }
        for name in &spec.present {
            self.add(draft, name);
        }
        if room > 0 {
            self.add_samples(draft);
        }
        failure.map_or(Ok(()), Err)
    }

    /// How many optional properties an object at this depth shows.
    fn room_for_optional(&self) -> usize {
        match (self.depth - 1).cmp(&self.detail.all) {
            Ordering::Less => limits::EXAMPLE_VALUES / 2,
            Ordering::Equal => self.detail.plain,
            Ordering::Greater => 0,
        }
    }

    fn is_not_worth_showing(&self, optional: &Property) -> bool {
        (optional.listed_as_additional && !self.with_additional)
            || (self.purpose == Purpose::Request && is_deprecated(self.graph, &optional.schemas))
    }

    fn add_undeclared_tag(&mut self, draft: &mut Draft) {
        if let Some(Tag { property, value }) =
            draft.tag.filter(|tag| !draft.merged.declares(tag.property))
            && self
                .validator
                .accepts(&draft.merged.property_schemas(property), &value.into())
        {
            draft.members.insert(property.to_owned(), value.into());
        }
    }

    /// The value that the discriminator or the author's `preset` has for a property, if it is valid.
    fn given_value(
        &mut self,
        draft: &Draft,
        preset: Option<&Value>,
        property: &ValueSpec,
    ) -> Option<Value> {
        let tagged = draft
            .tag
            .filter(|tag| tag.property == property.name)
            .map(|tag| Value::from(tag.value));
        let written = preset.and_then(|preset| preset.get(property.name)).cloned();
        tagged
            .into_iter()
            .chain(written)
            .find(|value| self.validator.accepts(&property.schemas, value))
    }

    /// Adds the property if it is missing and a value can be found.
    fn add(&mut self, draft: &mut Draft, name: &str) -> bool {
        if draft.members.contains_key(name) || draft.spec.absent.contains(&name) {
            return false;
        }
        let spec = ValueSpec {
            variant: draft.spec.variant,
            ..ValueSpec::new(&draft.merged.property_schemas(name), name)
        };
        self.make(&spec)
            .map(|value| draft.members.insert(name.to_owned(), value))
            .is_ok()
    }

    /// One property for each kind that the schema describes without a name.
    fn add_samples(&mut self, draft: &mut Draft<'_, 'a>) {
        for rules in draft.merged.objects() {
            for (position, (_, id)) in rules.patterns.iter().enumerate() {
                if !self.graph.merge(&[*id]).is_never() {
                    self.add_unnamed(draft, Some((rules, position)), 0);
                }
            }
            let describes = |id: SchemaId| {
                let merged = self.graph.merge(&[id]);
                !merged.is_never() && merged.has_content()
            };
            // Validators disagree on a schema that has both keywords, so its example stays clear of them.
            if self.with_additional
                && rules
                    .additional
                    .xor(rules.unevaluated)
                    .is_some_and(describes)
            {
                self.add_unnamed(draft, None, 0);
            }
        }
    }

    fn add_unnamed(
        &mut self,
        draft: &mut Draft,
        pattern: Option<(&ObjectRules, usize)>,
        from: usize,
    ) -> bool {
        let naming: SchemaIds = draft
            .merged
            .objects()
            .filter_map(|rules| rules.names)
            .collect();
        let pattern = pattern.map(|(rules, position)| &rules.patterns[position].0);
        for variant in from..from + NAME_TRIES {
            let plain = if variant == 0 {
                Cow::from("key")
            } else {
                format!("key{}", variant + 1).into()
            };
            let name = match pattern {
                Some(pattern) if pattern.matches(&plain) != Some(true) => {
                    super::pattern::sample(pattern, variant)
                }
                None if !self.validator.accepts(&naming, &Value::from(&*plain)) => {
                    let (merged, spec) = (
                        self.graph.merge(&naming),
                        ValueSpec {
                            variant,
                            ..ValueSpec::new(&naming, "key")
                        },
                    );
                    let text = self
                        .make(&spec)
                        .ok()
                        .filter(Value::is_string)
                        .or_else(|| self.of_type(Types::STRING, &merged, &spec, None).ok());
                    text.and_then(|text| text.as_str().map(str::to_owned))
                }
                _ => Some(plain.into_owned()),
            };
            let is_free =
                |name: &String| !draft.members.contains_key(name) && !draft.merged.declares(name);
            if let Some(name) = name
                .filter(is_free)
                .filter(|name| self.validator.accepts(&naming, &Value::from(name.as_str())))
            {
                return self.add(draft, &name);
            }
        }
        false
    }

    /// Adds any one property more.
    pub(super) fn grow(&mut self, draft: &mut Draft<'_, 'a>) -> bool {
        let (merged, from) = (draft.merged, draft.members.len());
        let mut patterns = merged
            .objects()
            .flat_map(|rules| (0..rules.patterns.len()).map(move |position| (rules, position)));
        merged.properties().keys().any(|name| self.add(draft, name))
            || patterns.any(|pattern| self.add_unnamed(draft, Some(pattern), from))
            || self.add_unnamed(draft, None, from)
    }

    fn repair(&mut self, draft: &mut Draft<'_, 'a>) -> Result<(), Miss> {
        let (merged, spec) = (draft.merged, draft.spec);
        let size = merged.property_count();
        let mut overlaps: Vec<Overlap> = Vec::new();
        for _ in 0..MOST_REPAIRS {
            self.satisfy_dependencies(draft);
            while draft.members.len() < size.min && !self.is_spent() && self.grow(draft) {}
            for name in draft.spare().iter().take(
                size.max
                    .map_or(0, |max| draft.members.len().saturating_sub(max)),
            ) {
                draft.members.shift_remove(name);
            }
            let value = Value::Object(draft.members.clone());
            self.validator.spend(draft.members.len());
            let mut to_avoid = spec
                .avoid
                .iter()
                .copied()
                .filter(|id| overlaps.iter().all(|known| known.other != *id));
            let unwanted = to_avoid.find(|id| self.validator.accepts(&[*id], &value));
            let mended = match (self.validator.check(&spec.schemas, &value), unwanted) {
                _ if self.is_spent() => false,
                (Ok(()), None) => return Ok(()),
                (_, Some(unwanted)) => self.escape(draft, unwanted, &mut overlaps),
                (Err(_), None) if !overlaps.is_empty() => {
                    return Err(Miss {
                        overlaps,
                        ..self.miss(Why::Overlap, spec)
                    });
                }
                (Err(_), _) if self.excuse_authors() => true,
                (Err(violation), _) => {
                    let culprit = violation.path.last().filter(|name| !draft.needs(name));
                    culprit.is_some_and(|name| draft.members.shift_remove(name).is_some())
                }
            };
            if !mended {
                break;
            }
        }
        Err(self.miss(Why::Unsatisfied, spec))
    }

    /// Has `unwanted` refuse the object. A rival choice that only a foreign field would shake off goes to `overlaps`.
    fn escape(
        &mut self,
        draft: &mut Draft<'_, 'a>,
        unwanted: SchemaId,
        overlaps: &mut Vec<Overlap>,
    ) -> bool {
        if self.escape_by_own_field(draft, unwanted) {
            return true;
        }
        let Some(overlap) = Overlap::with(draft.merged, draft.spec, unwanted) else {
            return self.escape_by_other_field(draft, unwanted);
        };
        overlaps.push(overlap);
        self.escape_by_other_field(&mut draft.clone(), unwanted)
    }

    /// Adds what the present properties depend on, or drops those whose needs cannot be met.
    fn satisfy_dependencies(&mut self, draft: &mut Draft<'_, 'a>) {
        for _ in 0..MOST_REPAIRS {
            let before = draft.members.len();
            for (name, needed) in draft
                .merged
                .objects()
                .flat_map(|rules| &rules.dependent_required)
            {
                let mut is_met = |other: &&str| {
                    !draft.members.contains_key(*name)
                        || draft.members.contains_key(*other)
                        || self.add(draft, other)
                };
                if !needed.iter().all(&mut is_met) && !draft.needs(name) {
                    draft.members.shift_remove(*name);
                }
            }
            if draft.members.len() == before {
                return;
            }
        }
    }
}
