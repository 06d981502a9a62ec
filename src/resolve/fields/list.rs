//! Fields: nested ones are expanded in place, until a cycle or the budget turns them into a link.

use std::sync::Arc;

use serde_json::Value;

use super::budget::TextBudget;
use super::choices::{choice_title, listed_choices};
use super::plans::{FieldPlan, Parent, plans};
use super::words::{constraints, describe, description_of_choices};
use crate::example::Audience;
use crate::model::{Field, Kind, Place, Target, href};
use crate::resolve::context::Context;
use crate::resolve::custom;
use crate::resolve::lifecycle::lifecycle;
use crate::resolve::value_type::{ChoiceKind, ValueType};
use crate::schema::{Merged, SchemaId, SchemaIds};
use crate::text::{Names, capitalize, join_runs};

/// Fields that one list may take from other schemas. Fields that are written in place are not counted:
/// they cost no more than their source.
const BORROWED_FIELDS: usize = 400;
/// How many references deep a list expands, tried in turn until one fits the budget.
const REFERENCE_DEPTHS: [usize; 4] = [12, 2, 1, 0];
const MOST_DEPTH: usize = 16;

/// The state of one list of fields.
pub struct FieldList<'a> {
    pub context: &'a Context<'a>,
    text: &'a TextBudget,
    pub place: Place,
    most_references: usize,
    borrowed: usize,
    /// The structures that are being expanded.
    pub around: Vec<u64>,
    linked: Vec<SchemaId>,
    pub made: usize,
}

pub fn anchor_step(name: &str) -> String {
    let step = join_runs(name, '-', |c| c.is_alphanumeric() || c == '_');
    if step.is_empty() { "_".to_owned() } else { step }
}

/// The example of the innermost items of a list.
pub fn innermost(example: Option<&Value>, layers: usize) -> Option<&Value> {
    (0..layers).try_fold(example?, |value, _| value.get(0))
}

impl<'a> FieldList<'a> {
    /// Runs `build` with as much expansion as the budget allows.
    pub fn build<T>(context: &'a Context<'a>, text: &'a TextBudget, place: Place, build: impl Fn(&mut Self) -> T) -> T {
        let mut depths = REFERENCE_DEPTHS.iter();
        loop {
            let most_references = depths.next().copied().unwrap_or(0);
            let (around, linked) = Default::default();
            let mut list = Self { context, text, place, most_references, borrowed: 0, around, linked, made: 0 };
            let built = build(&mut list);
            if !list.is_over_budget() || most_references == 0 {
                context.link_to(list.linked);
                return built;
            }
        }
    }

    fn is_over_budget(&self) -> bool {
        self.borrowed > BORROWED_FIELDS
    }

    /// The fields of an object or the positions of a tuple. `outer` declares names that `merged` only requires.
    pub fn members(&mut self, merged: &Merged<'a>, outer: &[SchemaId], parent: Parent) -> Vec<Field> {
        let plans = plans(self.context, merged, outer, parent);
        self.fields(plans, parent)
    }

    pub fn fields(&mut self, plans: Vec<FieldPlan>, parent: Parent) -> Vec<Field> {
        let mut steps = Names::default();
        let mut fields = Vec::with_capacity(plans.len());
        for plan in plans {
            if self.is_over_budget() && self.most_references > 0 {
                break;
            }
            let id = [parent.id, ".", &steps.claim(&anchor_step(&plan.name), "-")].concat();
            fields.push(self.field(plan, id, parent));
        }
        fields
    }

    pub fn field(&mut self, plan: FieldPlan, id: String, parent: Parent) -> Field {
        self.made += 1;
        self.borrowed += usize::from(parent.references > 0);
        let (graph, project) = (self.context.graph, self.context.project);
        let audience = plan.audience.unwrap_or(parent.audience);
        let value_type = ValueType::new(graph, &plan.schemas);
        let layers = value_type.layers();
        if self.text.is_spent(self.context, &plan.schemas) {
            let (type_name, constraints) =
                (value_type.merged.types().name(), vec!["Not described: the section is past a limit".to_owned()]);
            return Field {
                id,
                name: plan.name,
                place: self.place,
                type_label: type_name.clone(),
                type_name,
                constraints,
                ..Field::default()
            };
        }
        let element = layers.last().unwrap_or(&value_type);
        let references =
            parent.references + usize::from(plan.kind != Some(Kind::Body) && borrows(&value_type, &layers));
        let key = element.merged.structure_key();
        let is_cut = element.merged.has_structure()
            && (self.around.contains(&key) || references > self.most_references || self.around.len() >= MOST_DEPTH);
        // The place that a cut field links to has the example.
        let own = if is_cut { None } else { self.own_example(&plan, &value_type, audience) };
        let example = own.as_deref().or(plan.example);
        let each_merged = || std::iter::once(&value_type).chain(&layers).map(|value_type| &value_type.merged);

        let mut field = Field {
            kind: plan.kind,
            place: self.place,
            type_name: value_type.types().name(),
            description: describe(each_merged(), &plan).map(str::to_owned),
            example: example.map(|value| project.hooks.example_text(value)),
            required: plan.required,
            lifecycle: lifecycle(plan.schemas.iter().flat_map(|id| graph.aliases(*id)).map(|id| &graph.get(id).marks)),
            access: access(&value_type.merged).filter(|_| audience == Audience::Reference),
            custom: custom::of_field(
                &value_type.merged,
                &plan.name,
                &project.config.endpoint_options.attribute_parameters,
                project.hooks,
            ),
            ..Field::default()
        };
        let section =
            project.catalog.section_of(graph, &element.schemas).map(|position| &project.catalog.entries[position]);
        let mut target = section.map(|entry| entry.target());
        if section.is_some() {
            // A resource's maturity is shown on its own page, not on each field that holds one.
            field.lifecycle.stability = None;
        }
        if is_cut {
            target = target.or_else(|| self.link_to(element));
            field.reference = target.as_ref().map(|target| target.href.clone());
        } else if element.merged.has_structure() {
            self.around.push(key);
            let inner = Parent { id: &id, audience, example: innermost(example, layers.len()), references };
            self.expand(&mut field, element, if layers.is_empty() { &plan.within } else { &[] }, inner);
            self.around.pop();
        }
        if field.description.is_none() {
            field.description = description_of_choices(&field);
        }
        field.constraints = plan.condition.as_deref().map(capitalize).into_iter().collect();
        field.constraints.extend(constraints(self.context, &value_type, &layers));
        field.example_is_listed = example.is_some_and(|value| is_listed(&value_type.merged, value));
        field.type_label = value_type.label(&layers, target.as_ref().map(|target| target.title.as_str()));
        let texts = field.description.iter().chain(&field.example).chain(&field.constraints);
        self.text.spend(self.context, texts.map(String::len).sum());
        Field { id, name: plan.name, schemas: plan.schemas, link: target.map(|target| target.href), ..field }
    }

    /// The field's example, where it is not simply the part of its object's example.
    fn own_example(&mut self, plan: &FieldPlan, value_type: &ValueType<'a>, audience: Audience) -> Option<Arc<Value>> {
        let is_plain = !value_type.merged.has_structure();
        // Its object's example holds the field's own, unless the author wrote that example as a whole.
        let own =
            value_type.merged.first(|schema| schema.examples.first()).map(|example| example.value).filter(|_| is_plain);
        if plan.example.is_some_and(|given| own.is_none_or(|own| own.as_str().is_some_and(|text| given == text))) {
            return None;
        }
        let schemas: SchemaIds = plan.within.iter().chain(&plan.schemas).copied().collect();
        let name = if plan.kind.is_some() { "value" } else { &plan.name };
        let value = if is_plain {
            self.context.examples.search.full(&schemas, name)
        } else {
            self.context.examples.search.brief(&schemas, name)
        };
        Some(self.context.examples.for_audience(value?, &schemas, audience))
    }

    fn expand(&mut self, field: &mut Field, element: &ValueType<'a>, outer: &[SchemaId], parent: Parent) {
        let mut plans = plans(self.context, &element.merged, outer, parent);
        let mut exclusive = Vec::new();
        for group in element.groups().into_iter().filter(|group| group.kind == ChoiceKind::Schemas) {
            for id in listed_choices(self.context, &group.choices) {
                let name = choice_title(self.context, *id, exclusive.len());
                exclusive.push(group.exclusive);
                plans.push(FieldPlan {
                    name,
                    kind: Some(Kind::Choice),
                    schemas: SchemaIds::from_slice(&[*id]),
                    within: element.schemas.clone(),
                    ..FieldPlan::default()
                });
            }
        }
        let mut exclusive = exclusive.into_iter();
        for child in self.fields(plans, parent) {
            match (child.kind == Some(Kind::Choice)).then(|| exclusive.next()).flatten() {
                Some(true) => field.one_of.push(child),
                Some(false) => field.any_of.push(child),
                None => field.fields.push(child),
            }
        }
    }

    fn link_to(&mut self, element: &ValueType<'a>) -> Option<Target> {
        let (graph, catalog) = (self.context.graph, self.context.project.catalog);
        let root = element.schemas.iter().rev().find(|id| graph.merge(&[**id]).has_structure())?;
        if let Some(position) = catalog.section_of(graph, &[*root]) {
            return Some(catalog.entries[position].target());
        }
        let id = graph.origin(*root);
        let home = catalog.home(id);
        let page = &catalog.entries.get(home.section).filter(|_| !home.anchor.is_empty())?.page;
        self.linked.push(id);
        Some(Target { href: href(page, &home.anchor), title: home.title })
    }
}

fn is_listed(merged: &Merged, example: &Value) -> bool {
    merged.allowed_values().is_some_and(|values| values.contains(&example))
        || merged.first(|schema| schema.default).is_some_and(|default| default.to_value() == *example)
}

/// Whether some of the field is written elsewhere.
fn borrows(value_type: &ValueType, layers: &[ValueType]) -> bool {
    let has_reference = |value_type: &ValueType| value_type.merged.any(|schema| schema.reference.is_some());
    has_reference(value_type) || layers.iter().any(has_reference)
}

fn access(merged: &Merged) -> Option<&'static str> {
    merged.first(|schema| {
        schema.marks.read_only.then_some("read-only").or(schema.marks.write_only.then_some("write-only"))
    })
}
