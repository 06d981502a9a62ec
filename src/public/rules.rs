//! Each kind of keyword without what is private, or names it.

use super::data;
use super::mentions::{mentions_a_secret, spells_a_value};
use super::schemas::Redactor;
use super::secrets::{Secrets, When};
use crate::schema::{ArrayRules, Logic, ObjectRules, ScalarRules, Schema, SchemaId, Types};

/// How far the remains of a rule are searched for anything that they still ask.
const MOST_DEPTH: usize = 8;

impl<'p, 'a> Redactor<'p, 'a> {
    pub fn rules(&mut self, schema: &mut Schema<'a>, secrets: &Secrets<'p, 'a>) {
        schema.scalar = edited(schema.scalar.take(), |rules| scalar(rules, secrets));
        schema.object = edited(schema.object.take(), |rules| self.object(rules, secrets));
        schema.array = edited(schema.array.take(), |rules| self.array(rules, secrets));
        let mut unconditional = Vec::new();
        let blank = Schema::blank(schema.withheld().place);
        schema.logic = edited(schema.logic.take(), |logic| {
            self.merged_and_forbidden(logic, secrets);
            self.choices(logic, secrets, &blank);
            unconditional = self.conditions(logic, secrets);
        });
        self.keep_fields_of(&unconditional, schema, secrets);
        if let Some(discriminator) = &mut schema.discriminator {
            let tag = secrets.property(discriminator.property);
            discriminator.mapping.retain(|(name, id)| {
                !self.privacy.hides(*id) && !tag.values().iter().any(|value| value == name)
            });
        }
        schema
            .discriminator
            .take_if(|discriminator| secrets.hides_name(discriminator.property));
    }

    fn object(&mut self, rules: &mut ObjectRules<'a>, secrets: &Secrets<'p, 'a>) {
        let privacy = self.privacy;
        let is_public = |name: &str, id: SchemaId| !privacy.hides(id) && !secrets.hides_name(name);
        let listed = rules
            .properties
            .iter()
            .rev()
            .take(rules.listed_as_additional);
        rules.listed_as_additional = listed.filter(|(name, id)| is_public(name, **id)).count();
        rules.properties.retain(|name, id| is_public(name, *id));
        rules
            .properties
            .iter_mut()
            .for_each(|(name, id)| *id = self.version(*id, &secrets.property(name)));

        rules.required.retain(|name, _| !secrets.hides_name(name));
        rules.dependent_required.retain_mut(|(name, needed)| {
            let needed_any = !needed.is_empty();
            needed.retain(|name| !secrets.hides_name(name));
            !secrets.hides_name(name) && needed.is_empty() != needed_any
        });
        if rules.size.min > 0 {
            rules.size.min = rules
                .size
                .min
                .saturating_sub(secrets.declared_names().len());
        }

        if !rules.patterns.is_empty() || rules.names.is_some() {
            let of_keys = secrets.key();
            rules
                .patterns
                .retain(|(pattern, id)| !privacy.hides(*id) && !spells_a_value(pattern, &of_keys));
            rules.names = rules.names.and_then(|id| self.remains_of(id, &of_keys));
        }
        let unnamed = rules
            .patterns
            .iter_mut()
            .map(|(_, id)| id)
            .chain(&mut rules.additional)
            .chain(&mut rules.unevaluated);
        unnamed.for_each(|id| *id = self.version(*id, &secrets.other_property()));
    }

    fn array(&mut self, rules: &mut ArrayRules, secrets: &Secrets<'p, 'a>) {
        for (position, id) in rules.tuple.iter_mut().enumerate() {
            *id = self.version(*id, &secrets.item(position));
        }
        let of_items = secrets.item(usize::MAX);
        if rules
            .contains
            .take_if(|id| mentions_a_secret(*id, &of_items))
            .is_some()
        {
            (rules.min_contains, rules.max_contains) = (None, None);
        }
        for id in [
            &mut rules.items,
            &mut rules.unevaluated,
            &mut rules.contains,
        ]
        .into_iter()
        .flatten()
        {
            *id = self.version(*id, &of_items);
        }
    }

    fn merged_and_forbidden(&mut self, logic: &mut Logic<'a>, secrets: &Secrets<'p, 'a>) {
        logic.all_of.retain(|id| !self.privacy.hides(*id));
        logic.not.retain(|id| !mentions_a_secret(*id, secrets));
        logic
            .all_of
            .iter_mut()
            .chain(&mut logic.not)
            .for_each(|id| *id = self.version(*id, secrets));
    }

    fn choices(&mut self, logic: &mut Logic<'a>, secrets: &Secrets<'p, 'a>, blank: &Schema<'a>) {
        let (any_of, _) = self.group(&logic.any_of, secrets);
        let (one_of, may_overlap) = self.group(&logic.one_of, secrets);
        match (may_overlap, any_of.is_empty()) {
            (false, _) => (logic.one_of, logic.any_of) = (one_of, any_of),
            (true, true) => (logic.one_of, logic.any_of) = (Vec::new(), one_of),
            (true, false) => {
                let loosened = Some(Box::new(Logic {
                    any_of: one_of,
                    ..Logic::default()
                }));
                logic.all_of.push(self.add(Schema {
                    logic: loosened,
                    ..blank.clone()
                }));
                (logic.one_of, logic.any_of) = (Vec::new(), any_of);
            }
        }
    }

    /// The public choices, and whether they may now overlap, because a private field told them apart.
    fn group(&mut self, choices: &[SchemaId], secrets: &Secrets<'p, 'a>) -> (Vec<SchemaId>, bool) {
        let graph = self.privacy.graph();
        let (mut kept, mut may_overlap, mut one_asks_nothing) = (Vec::new(), false, false);
        for id in choices
            .iter()
            .copied()
            .filter(|id| !self.privacy.hides(*id))
        {
            let (secrets, written) = (secrets.in_choice(id), graph.merge(&[id]));
            let needs_a_secret = written
                .objects()
                .flat_map(|rules| rules.required.keys())
                .any(|name| secrets.hides_name(name));
            match self.remains_of(id, &secrets) {
                // Readers cannot take this way, so it is none of theirs.
                _ if needs_a_secret && written.only_requires() => {}
                None if needs_a_secret => {}
                None => one_asks_nothing = true,
                Some(version) => {
                    kept.push((id, version));
                    may_overlap |= needs_a_secret;
                }
            }
        }
        if one_asks_nothing {
            // Bare rules would claim to bind, although there is a way round them.
            kept.retain(|(id, _)| !graph.merge(&[*id]).only_requires());
        }
        (
            kept.into_iter().map(|(_, version)| version).collect(),
            may_overlap,
        )
    }

    /// Returns the consequences whose condition is a secret.
    fn conditions(&mut self, logic: &mut Logic<'a>, secrets: &Secrets<'p, 'a>) -> Vec<SchemaId> {
        let mut unconditional = Vec::new();
        let had_consequences = logic.then.or(logic.otherwise).is_some();
        for branch in [&mut logic.then, &mut logic.otherwise] {
            *branch = branch.and_then(|id| self.remains_of(id, &secrets.with([id], When::Chosen)));
        }
        let is_idle = had_consequences && logic.then.or(logic.otherwise).is_none();
        if logic
            .condition
            .take_if(|id| is_idle || mentions_a_secret(*id, secrets))
            .is_some()
        {
            unconditional.extend(logic.then.take().into_iter().chain(logic.otherwise.take()));
        }
        logic.condition = logic.condition.map(|id| self.version(id, secrets));

        for (name, id) in std::mem::take(&mut logic.dependent_schemas) {
            match self.remains_of(id, &secrets.with([id], When::Chosen)) {
                Some(version) if secrets.hides_name(name) => unconditional.push(version),
                Some(version) => logic.dependent_schemas.push((name, version)),
                None => {}
            }
        }
        unconditional
    }

    /// The public fields of a consequence stay as optional ones, although when they apply cannot be said.
    fn keep_fields_of(
        &mut self,
        consequences: &[SchemaId],
        schema: &mut Schema<'a>,
        secrets: &Secrets,
    ) {
        let is_declared = |name: &str| {
            secrets.certain().any(|schema| {
                schema
                    .object
                    .iter()
                    .any(|rules| rules.properties.contains_key(name))
            })
        };
        let mut open: indexmap::IndexSet<_> = consequences.iter().copied().collect();
        let mut done = 0;
        while let Some(id) = open.get_index(done).copied() {
            done += 1;
            let Some(part) = self.content(id).cloned() else {
                continue;
            };
            for (name, id) in part
                .object
                .iter()
                .flat_map(|rules| &rules.properties)
                .filter(|(name, _)| !is_declared(name))
            {
                schema
                    .object
                    .get_or_insert_default()
                    .properties
                    .entry(name)
                    .or_insert(*id);
            }
            open.extend(
                part.target()
                    .into_iter()
                    .chain(part.all_of().iter().copied()),
            );
            open.extend(part.logic.iter().flat_map(|logic| logic.branches()));
        }
    }

    /// The version of a rule, unless its secrets were all that it had to say.
    fn remains_of(&mut self, id: SchemaId, secrets: &Secrets<'p, 'a>) -> Option<SchemaId> {
        if self.privacy.hides(id) {
            return None;
        }
        let version = self.version(id, secrets);
        let is_emptied = self.says_nothing(version, 0) && mentions_a_secret(id, secrets);
        (!is_emptied).then_some(version)
    }

    fn says_nothing(&mut self, version: SchemaId, depth: usize) -> bool {
        let Some(schema) = self.content(version).filter(|_| depth < MOST_DEPTH) else {
            return false;
        };
        let only_holds_properties = |rules: &ObjectRules| {
            ObjectRules {
                properties: Default::default(),
                ..rules.clone()
            } == ObjectRules::default()
        };
        let only_holds_items = |rules: &ArrayRules| {
            ArrayRules {
                items: None,
                ..rules.clone()
            } == ArrayRules::default()
        };
        let is_silent = matches!(schema.types, Types::ANY | Types::OBJECT)
            && schema.title.or(schema.description).is_none()
            && schema.scalar.is_none()
            && !schema.has_branches()
            && schema.object.as_deref().is_none_or(only_holds_properties)
            && schema.array.as_deref().is_none_or(only_holds_items);
        let inner: Vec<_> = schema
            .in_place()
            .chain(schema.inside())
            .filter(|_| is_silent)
            .collect();
        is_silent && inner.into_iter().all(|id| self.says_nothing(id, depth + 1))
    }
}

/// `rules` after `edit`, or `None` if that took the last of them.
fn edited<T: Default + PartialEq>(
    rules: Option<Box<T>>,
    edit: impl FnOnce(&mut T),
) -> Option<Box<T>> {
    let mut rules = rules?;
    let was_empty = *rules == T::default();
    edit(&mut rules);
    (was_empty || *rules != T::default()).then_some(rules)
}

fn scalar(rules: &mut ScalarRules, secrets: &Secrets) {
    rules.constant = rules
        .constant
        .take()
        .and_then(|value| data::public(value, secrets));
    if let Some(values) = rules.choices.take_if(|values| !values.is_empty()) {
        let shown: Vec<_> = values
            .into_iter()
            .filter_map(|value| data::public(value, secrets))
            .collect();
        rules.choices = (!shown.is_empty()).then_some(shown);
    }
    rules
        .pattern
        .take_if(|pattern| spells_a_value(pattern, secrets));
}
