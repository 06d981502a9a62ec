//! What is secret about one value: which of its names, and which values it may not be seen to take.
//!
//! A rule or an example may be written far from the mark that it gives away, so the answer comes from
//! all the schemas that apply to the value, and not from the one that holds the rule.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::privacy::{Privacy, Purpose};
use crate::schema::{ObjectRules, Schema, SchemaId, equal, is_private_name};

/// When a schema applies to the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum When {
    Always,
    /// It is a branch, and the value is of that branch.
    Chosen,
    /// It is a branch, or the resource around a link.
    Perhaps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Standing {
    Public,
    /// It is a private choice of this value, or a part of one.
    Hidden,
    /// The same for a private member of an `allOf`.
    HiddenMixin,
    /// It comes from a private choice or mixin of a value around this one.
    InHiddenObject,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Applied {
    id: SchemaId,
    when: When,
    standing: Standing,
}

/// All that bears on one value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Surroundings<'a> {
    applied: Vec<Applied>,
    /// Names and texts that are secret for a reason that `applied` does not hold.
    names: Vec<&'a str>,
    texts: Vec<&'a str>,
}

#[derive(Clone)]
pub struct Secrets<'p, 'a> {
    pub privacy: &'p Privacy<'p, 'a>,
    around: Surroundings<'a>,
    values: OnceCell<Vec<Value>>,
}

impl Applied {
    fn is_public(self) -> bool {
        self.standing == Standing::Public
    }

    fn is_certain(self) -> bool {
        self.is_public() && self.when != When::Perhaps
    }
}

/// The schema of the property `name`, which may have been read as `id` although data calls it `ID`.
fn declaration(rules: &ObjectRules, name: &str) -> Option<SchemaId> {
    rules
        .properties
        .get(name)
        .or_else(|| rules.properties.get("id").filter(|_| name == "ID"))
        .copied()
}

fn matching<'r>(rules: &'r ObjectRules, name: &'r str) -> impl Iterator<Item = SchemaId> + 'r {
    rules
        .patterns
        .iter()
        .filter(move |(pattern, _)| pattern.matches(name) == Some(true))
        .map(|(_, id)| *id)
}

fn holds(list: &[Value], value: &Value) -> bool {
    list.iter().any(|other| equal(other, value))
}

impl<'p, 'a> Secrets<'p, 'a> {
    /// A value that no schema describes.
    pub fn of_anything(privacy: &'p Privacy<'p, 'a>) -> Self {
        Self {
            privacy,
            around: Surroundings::default(),
            values: OnceCell::new(),
        }
    }

    /// The same value, to which `ids` apply too.
    pub fn with(&self, ids: impl IntoIterator<Item = SchemaId>, when: When) -> Self {
        let mut secrets = self.clone();
        secrets.apply(
            ids.into_iter()
                .map(|id| Applied {
                    id,
                    when,
                    standing: Standing::Public,
                })
                .collect(),
        );
        secrets
    }

    /// The same value, once it is known to be of `choice`. What its rivals say inside it no longer counts.
    pub fn in_choice(&self, choice: SchemaId) -> Self {
        let mut secrets = self.clone();
        secrets
            .around
            .applied
            .retain(|applied| applied.when != When::Perhaps || !applied.is_public());
        secrets.around.names = self.declared_names();
        secrets.with([choice], When::Chosen)
    }

    /// The value of the property `name`.
    pub fn property(&self, name: &str) -> Self {
        let mut inner = self.inside(|schema| {
            let Some(rules) = &schema.object else {
                return Vec::new();
            };
            let named: Vec<_> = declaration(rules, name)
                .into_iter()
                .chain(matching(rules, name))
                .collect();
            if named.is_empty() {
                rules.additional.or(rules.unevaluated).into_iter().collect()
            } else {
                named
            }
        });
        inner.around.texts = self.names_of_hidden_choices(name);
        inner
    }

    /// The value of any property that has no name in the schemas.
    pub fn other_property(&self) -> Self {
        self.inside(|schema| {
            let unnamed = |rules: &ObjectRules| {
                rules
                    .patterns
                    .iter()
                    .map(|(_, id)| *id)
                    .chain(rules.additional)
                    .chain(rules.unevaluated)
                    .collect()
            };
            let unnamed: Vec<_> = schema.object.as_deref().map(unnamed).unwrap_or_default();
            unnamed
                .into_iter()
                .filter(|id| !self.privacy.hides(*id))
                .collect()
        })
    }

    /// The item at `position`, which is `usize::MAX` for those after any tuple.
    pub fn item(&self, position: usize) -> Self {
        self.inside(|schema| {
            let of_item = |rules: &crate::schema::ArrayRules| {
                rules.item_schema(position).or(rules.unevaluated)
            };
            schema
                .array
                .as_deref()
                .and_then(of_item)
                .into_iter()
                .collect()
        })
    }

    /// Any key of the value, as a value of its own.
    pub fn key(&self) -> Self {
        let around = Surroundings {
            texts: self.declared_names(),
            ..Surroundings::default()
        };
        Self {
            around,
            ..Self::of_anything(self.privacy)
        }
    }

    /// What `id` does not bring along itself. It is empty where that can make no difference.
    pub fn beside(&self, id: SchemaId) -> Surroundings<'a> {
        let own = Self::of_anything(self.privacy).with([id], When::Always);
        let own_ids: FxHashSet<_> = own
            .around
            .applied
            .iter()
            .map(|applied| applied.id)
            .collect();
        let mut beside = self.around.clone();
        beside
            .applied
            .retain(|applied| !own_ids.contains(&applied.id) && has_bearing(self.schema(*applied)));
        beside.names.retain(|name| !own.presents(name));
        let matters =
            |applied: &Applied| !applied.is_public() || self.privacy.leads_to_a_mark(applied.id);
        if !beside.applied.iter().any(matters) {
            beside.applied.clear();
        }
        beside
    }

    /// The value of `id`, in these surroundings.
    pub fn within(privacy: &'p Privacy<'p, 'a>, around: Surroundings<'a>, id: SchemaId) -> Self {
        Self {
            around,
            ..Self::of_anything(privacy)
        }
        .with([id], When::Always)
    }

    pub fn surroundings(&self) -> &Surroundings<'a> {
        &self.around
    }

    /// The public schemas that are known to apply.
    pub fn certain(&self) -> impl Iterator<Item = &'p Schema<'a>> {
        self.around
            .applied
            .iter()
            .filter(|applied| applied.is_certain())
            .map(|applied| self.schema(*applied))
    }

    pub fn any_schema(&self, test: impl Fn(&Schema) -> bool) -> bool {
        self.around
            .applied
            .iter()
            .any(|applied| test(self.schema(*applied)))
    }

    pub fn tuple_length(&self) -> usize {
        let arrays = self
            .around
            .applied
            .iter()
            .filter_map(|applied| self.schema(*applied).array.as_deref());
        arrays.map(|rules| rules.tuple.len()).max().unwrap_or(0)
    }

    /// Whether the value as a whole is private, as one position of a tuple can be.
    pub fn is_wholly_private(&self) -> bool {
        let is_whole = |applied: &Applied| {
            applied.when != When::Perhaps && applied.standing == Standing::Hidden
        };
        self.around.applied.iter().any(is_whole)
            && !self
                .around
                .applied
                .iter()
                .any(|applied| applied.is_certain())
    }

    /// Whether the value's property `name` is private.
    pub fn hides_name(&self, name: &str) -> bool {
        let hides_the_rest = |(applied, rules): (Applied, &ObjectRules)| {
            applied.is_certain()
                && rules
                    .additional
                    .or(rules.unevaluated)
                    .is_some_and(|id| self.privacy.hides(id))
        };
        let is_described = |(_, rules): (Applied, &ObjectRules)| {
            declaration(rules, name)
                .or(matching(rules, name).next())
                .is_some()
        };
        self.names_a_private_field(name)
            || (self.objects().any(hides_the_rest) && !self.objects().any(is_described))
    }

    /// The same for a word that need not be the name of a property at all.
    pub fn names_a_private_field(&self, name: &str) -> bool {
        let privacy = self.privacy;
        let is_marked = |rules: &ObjectRules| {
            declaration(rules, name)
                .into_iter()
                .chain(matching(rules, name))
                .any(|id| privacy.hides(id))
        };
        let is_shown_on_purpose = || {
            self.objects()
                .filter_map(|(_, rules)| declaration(rules, name))
                .any(|id| privacy.is_shown_on_purpose(id))
        };
        if self
            .objects()
            .any(|(applied, rules)| applied.is_certain() && is_marked(rules))
            || (is_private_name(name) && !is_shown_on_purpose())
        {
            return true;
        }
        let is_in_hidden_part = |applied: Applied, rules: &ObjectRules| {
            !applied.is_public()
                && (declaration(rules, name).is_some() || matching(rules, name).next().is_some())
        };
        let is_private_somewhere = self.around.names.contains(&name)
            || privacy.is_only_a_private_field(name)
            || self
                .objects()
                .any(|(applied, rules)| is_marked(rules) || is_in_hidden_part(applied, rules));
        let is_of_a_mixin = self.objects().any(|(applied, rules)| {
            applied.standing == Standing::HiddenMixin && is_in_hidden_part(applied, rules)
        });
        // A bare constraint on a mixin's field is a rule about it, and no second declaration.
        is_private_somewhere
            && !self
                .public_declarations(name)
                .any(|id| !is_of_a_mixin || privacy.describes(id))
    }

    /// The private names that some schema of the value spells out.
    pub fn declared_names(&self) -> Vec<&'a str> {
        let declared = self.objects().flat_map(|(_, rules)| {
            rules
                .properties
                .keys()
                .chain(rules.required.keys())
                .copied()
        });
        let mut names: Vec<_> = declared
            .chain(self.around.names.iter().copied())
            .filter(|name| self.hides_name(name))
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The values that only a private choice gives a meaning to.
    pub fn values(&self) -> &[Value] {
        self.values.get_or_init(|| self.find_values())
    }

    fn find_values(&self) -> Vec<Value> {
        let mut values: Vec<_> = self
            .around
            .texts
            .iter()
            .map(|text| Value::from(*text))
            .collect();
        for (applied, hidden) in self
            .value_lists()
            .filter(|(applied, _)| !applied.is_public())
        {
            if applied.standing == Standing::InHiddenObject
                && self.is_a_public_list_for_all_choices()
            {
                continue;
            }
            // A list that holds these values among others is the sum of the choices, and no public use of them.
            let is_wider = |list: &[Value]| {
                list.len() > hidden.len() && hidden.iter().all(|value| holds(list, value))
            };
            let is_only_repeated = applied.standing == Standing::InHiddenObject && hidden.len() > 1;
            let of_choices = self
                .public_value_lists()
                .filter(|(public, _)| public.when != When::Always || is_only_repeated);
            let public: Vec<_> = of_choices
                .map(|(_, list)| list)
                .filter(|list| !is_wider(list))
                .collect();
            let is_secret = |value: &&Value| {
                !value.is_null()
                    && !value.is_boolean()
                    && !public.iter().any(|list| holds(list, value))
            };
            values.extend(hidden.iter().filter(is_secret).cloned());
        }
        values
    }

    /// Whether public choices may take any value of the list. A private choice that narrows it then tells nothing apart.
    fn is_a_public_list_for_all_choices(&self) -> bool {
        self.public_value_lists().next().is_some()
            && self
                .public_value_lists()
                .all(|(applied, _)| applied.when == When::Always)
    }

    fn public_value_lists(&self) -> impl Iterator<Item = (Applied, &'p [Value])> {
        self.value_lists().filter(|(applied, _)| {
            applied.is_public() && self.privacy.purpose(applied.id) == Purpose::Declaration
        })
    }

    fn value_lists(&self) -> impl Iterator<Item = (Applied, &'p [Value])> {
        self.around.applied.iter().filter_map(|applied| {
            let rules = self.schema(*applied).scalar.as_deref()?;
            Some((
                *applied,
                rules
                    .constant
                    .as_ref()
                    .map(std::slice::from_ref)
                    .or(rules.choices.as_deref())?,
            ))
        })
    }

    /// The values of a discriminator `property` that select a private schema.
    fn names_of_hidden_choices(&self, property: &str) -> Vec<&'a str> {
        let schemas = self.privacy.schemas;
        let mut names = Vec::new();
        for schema in self
            .around
            .applied
            .iter()
            .map(|applied| self.schema(*applied))
        {
            let Some(discriminator) = schema
                .discriminator
                .as_deref()
                .filter(|one| one.property == property)
            else {
                continue;
            };
            let mapped = discriminator
                .mapping
                .iter()
                .filter(|(_, id)| self.privacy.hides(*id));
            let choices = schema
                .logic
                .iter()
                .flat_map(|logic| logic.one_of.iter().chain(&logic.any_of));
            for target in choices
                .filter(|id| self.privacy.hides(**id))
                .filter_map(|id| schemas[*id].target())
            {
                names.push(schemas[target].place.name);
                names.extend(
                    discriminator
                        .mapping
                        .iter()
                        .filter(|(_, id)| *id == target)
                        .map(|(name, _)| *name),
                );
            }
            names.extend(mapped.map(|(name, _)| *name));
        }
        names
    }

    /// Whether a public schema of the value presents the field `name` to readers.
    pub fn presents(&self, name: &str) -> bool {
        self.public_declarations(name).next().is_some()
    }

    fn public_declarations(&self, name: &str) -> impl Iterator<Item = SchemaId> {
        let public = self.objects().filter(|(applied, _)| applied.is_public());
        public
            .filter_map(move |(_, rules)| declaration(rules, name))
            .filter(|id| self.privacy.presents(*id))
    }

    fn schema(&self, applied: Applied) -> &'p Schema<'a> {
        &self.privacy.schemas[applied.id]
    }

    fn objects(&self) -> impl Iterator<Item = (Applied, &'p ObjectRules<'a>)> {
        self.around
            .applied
            .iter()
            .filter_map(|applied| Some((*applied, self.schema(*applied).object.as_deref()?)))
    }

    /// A value inside this one, to which `pick` gives each schema's part.
    fn inside(&self, pick: impl Fn(&Schema) -> Vec<SchemaId>) -> Self {
        let inherit = |outer: &Applied| {
            let standing = if outer.is_public() {
                Standing::Public
            } else {
                Standing::InHiddenObject
            };
            let when = outer.when;
            pick(self.schema(*outer))
                .into_iter()
                .map(move |id| Applied { id, when, standing })
        };
        let mut inner = Self::of_anything(self.privacy);
        inner.apply(self.around.applied.iter().flat_map(inherit).collect());
        inner
    }

    /// Adds `open`, and all that they merge or branch to.
    fn apply(&mut self, mut open: Vec<Applied>) {
        let mut seen: FxHashSet<_> = self.around.applied.iter().copied().collect();
        while let Some(mut applied) = open.pop() {
            if self.privacy.hides(applied.id) {
                applied.standing = applied.standing.max(Standing::Hidden);
            }
            if !seen.insert(applied) {
                continue;
            }
            self.privacy.spend(1);
            if self.privacy.is_exhausted() {
                break;
            }
            let schema = self.schema(applied);
            // An object that a private part only refers to has secrets of its own, or none.
            let is_its_own = |id: &SchemaId| {
                applied.standing != Standing::InHiddenObject
                    || self.privacy.schemas[*id].object.is_none()
            };
            open.extend(
                schema
                    .target()
                    .filter(is_its_own)
                    .map(|id| Applied { id, ..applied }),
            );
            open.extend(schema.all_of().iter().map(|&id| {
                let is_a_mixin = applied.is_public() && self.privacy.hides(id);
                Applied {
                    id,
                    standing: if is_a_mixin {
                        Standing::HiddenMixin
                    } else {
                        applied.standing
                    },
                    ..applied
                }
            }));
            let branches = schema.logic.iter().flat_map(|logic| logic.branches());
            open.extend(branches.map(|id| Applied {
                id,
                when: When::Perhaps,
                ..applied
            }));
        }
        // What a private part shares with a public one is public.
        let public: FxHashSet<_> = seen
            .iter()
            .filter(|applied| applied.is_public())
            .map(|applied| applied.id)
            .collect();
        self.around.applied = seen
            .into_iter()
            .filter(|applied| applied.is_public() || !public.contains(&applied.id))
            .collect();
        self.around.applied.sort_unstable();
        self.values.take();
    }
}

fn has_bearing(schema: &Schema) -> bool {
    schema.object.is_some()
        || schema.array.is_some()
        || schema.scalar.is_some()
        || schema.logic.is_some()
        || schema.discriminator.is_some()
}
