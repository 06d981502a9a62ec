//! Fields: nested ones are expanded in place, until a cycle or the budget turns them into a link.

use std::sync::Arc;

use serde_json::Value;

use super::budget::TextBudget;
use super::choices::choices;
use super::explain::field_constraints;
use super::other_examples::{has_an_example_line, other_examples};
use super::plain_choices::put_in_a_line;
use super::plans::{FieldPlan, Parent, plans};
use super::words::{describe, notes};
use crate::example::Audience;
use crate::labels::Phrase;
use crate::model::{Field, Kind, Place, Target, href};
use crate::resolve::context::Context;
use crate::resolve::custom;
use crate::resolve::lifecycle::lifecycle;
use crate::resolve::value_type::{ValueType, types_label};
use crate::schema::{Merged, SchemaId, SchemaIds};
use crate::util::text::{Names, capitalize, join_runs};

/// Fields that one list may take from other schemas. Fields that are written in place are not counted:
/// they cost no more than their source.
const BORROWED_FIELDS: usize = 400;
/// Most lists take no more than this, and are made at the first attempt.
const FEW_BORROWED_FIELDS: usize = 32;
/// How many references deep a list expands: the first of these that fits the budget, else none.
const REFERENCE_DEPTHS: [usize; 3] = [12, 2, 1];
const MOST_DEPTH: usize = 16;

/// One way through a list of fields.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Describes the fields, and gives up if they are more than a few.
    Short,
    /// Only finds out whether they fit the budget.
    Count,
    Whole,
}

/// The state of one list of fields.
pub struct FieldList<'a> {
    pub context: &'a Context<'a>,
    text: &'a TextBudget,
    pub place: Place,
    pass: Pass,
    most_references: usize,
    borrowed: usize,
    /// The structures that are being expanded.
    pub around: Vec<u64>,
    linked: Vec<SchemaId>,
    pub made: usize,
}

pub fn anchor_step(name: &str) -> String {
    let step = join_runs(name, '-', |c| c.is_alphanumeric() || c == '_');
    if step.is_empty() {
        "_".to_owned()
    } else {
        step
    }
}

/// The example of the innermost items of a list.
pub fn innermost(example: Option<&Value>, layers: usize) -> Option<&Value> {
    (0..layers).try_fold(example?, |value, _| value.get(0))
}

impl<'a> FieldList<'a> {
    /// Runs `build` with as much expansion as the budget allows.
    pub fn build<T>(
        context: &'a Context<'a>,
        text: &'a TextBudget,
        place: Place,
        build: impl Fn(&mut Self) -> T,
    ) -> T {
        let run = |pass, most_references| {
            let (around, linked) = Default::default();
            let mut list = Self {
                context,
                text,
                place,
                pass,
                most_references,
                borrowed: 0,
                around,
                linked,
                made: 0,
            };
            (build(&mut list), list)
        };
        let whole = || {
            let depth = REFERENCE_DEPTHS
                .into_iter()
                .find(|depth| !run(Pass::Count, *depth).1.is_over_budget());
            run(Pass::Whole, depth.unwrap_or(0))
        };
        let short =
            Some(run(Pass::Short, REFERENCE_DEPTHS[0])).filter(|(_, list)| !list.is_over_budget());
        let (built, list) = short.unwrap_or_else(whole);
        context.link_to(list.linked);
        built
    }

    fn is_over_budget(&self) -> bool {
        match self.pass {
            Pass::Short => self.borrowed > FEW_BORROWED_FIELDS,
            Pass::Count => self.borrowed > BORROWED_FIELDS,
            Pass::Whole => false,
        }
    }

    /// The fields of an object or the positions of a tuple. `outer` declares names that `merged` only requires.
    pub fn members(
        &mut self,
        merged: &Merged<'a>,
        outer: &[SchemaId],
        parent: Parent,
    ) -> Vec<Field> {
        let plans = plans(self.context, merged, outer, parent);
        self.fields(plans, parent)
    }

    pub fn fields(&mut self, plans: Vec<FieldPlan>, parent: Parent) -> Vec<Field> {
        let mut steps = Names::default();
        let mut fields = Vec::with_capacity(plans.len());
        for plan in plans {
            if self.is_over_budget() {
                break;
            }
            let id = [
                parent.id,
                ".",
                &steps.claim(
                    &anchor_step(plan.anchor.as_ref().unwrap_or(&plan.name)),
                    "-",
                ),
            ]
            .concat();
            fields.push(self.field(plan, id, parent));
        }
        fields
    }

    pub fn field(&mut self, plan: FieldPlan, id: String, parent: Parent) -> Field {
        self.made += 1;
        self.borrowed += usize::from(parent.references > 0);
        let context = self.context;
        let value_type = ValueType::new(context.graph, &plan.schemas);
        if self.text.is_spent(context, &plan.schemas) {
            return self.name_only(plan, id, &value_type);
        }
        let layers = value_type.layers();
        let element = layers.last().unwrap_or(&value_type);
        let audience = plan.audience.unwrap_or(parent.audience);
        let references = parent.references
            + usize::from(plan.kind != Some(Kind::Body) && borrows(&value_type, &layers));
        let is_cut = self.must_link_to(element, references);
        let outer = if layers.is_empty() {
            &plan.within[..]
        } else {
            &[]
        };
        let has_children = !is_cut && element.merged.has_structure();
        if self.pass == Pass::Count {
            let mut field = Field::default();
            if has_children {
                self.expand(
                    &mut field,
                    element,
                    outer,
                    Parent {
                        audience,
                        references,
                        example: None,
                        ..parent
                    },
                );
            }
            return field;
        }
        // The place that a cut field links to has the example.
        let own = if is_cut {
            None
        } else {
            self.own_example(&plan, &value_type, audience)
        };
        let example = own.as_deref().or(plan.example);
        let is_example_shown = own.is_none() && parent.is_example_shown;

        let mut field = self.annotated(&plan, &value_type, &layers, audience);
        self.add_type(&mut field, &value_type, &layers, is_cut);
        if has_children {
            let inner = Parent {
                id: &id,
                audience,
                example: innermost(example, layers.len()),
                is_example_shown,
                references,
            };
            self.expand(&mut field, element, outer, inner);
        }
        field.example = example.map(|value| context.project.hooks.example_text(value));
        field.example_is_listed = example.is_some_and(|value| is_listed(&value_type.merged, value));
        put_in_a_line(context, &mut field);
        if !is_cut {
            let shown = example.filter(|_| is_example_shown || has_an_example_line(&field));
            field.other_examples =
                other_examples(context, &field, &value_type, &layers, shown, audience);
        }
        self.text.spend(context, field.text_bytes());
        (field.id, field.name, field.schemas) = (id, plan.name, plan.schemas);
        field
    }

    fn name_only(&self, plan: FieldPlan, id: String, value_type: &ValueType) -> Field {
        let (labels, types) = (self.context.labels, value_type.merged.types());
        let constraints = vec![capitalize(labels.word(Phrase::OutOfText))];
        Field {
            id,
            name: plan.name,
            place: self.place,
            type_name: types.name(),
            type_label: types_label(labels, types),
            constraints,
            ..Field::default()
        }
    }

    /// Whether expanding `element` would go round a cycle, or too far.
    fn must_link_to(&self, element: &ValueType, references: usize) -> bool {
        let is_too_far = references > self.most_references || self.around.len() >= MOST_DEPTH;
        element.merged.has_structure()
            && (is_too_far || self.around.contains(&element.merged.structure_key()))
    }

    /// A field with all that is said of it.
    fn annotated(
        &self,
        plan: &FieldPlan,
        value_type: &ValueType<'a>,
        layers: &[ValueType<'a>],
        audience: Audience,
    ) -> Field {
        let (context, merged) = (self.context, &value_type.merged);
        // A body is described above its fields, so what its items and choices say must stay in notes.
        let description = match plan.kind {
            Some(Kind::Body) => merged.first(|schema| schema.description),
            _ => describe(value_type, layers, &plan.name),
        };
        let attributes = &context.project.config.endpoint_options.attribute_parameters;
        Field {
            kind: plan.kind,
            group: plan.group,
            place: self.place,
            description: description.map(str::to_owned),
            required: plan.required,
            is_always_present: plan.required
                && matches!(audience, Audience::Response | Audience::Reference)
                && access(merged) != Some("write-only"),
            lifecycle: lifecycle(&merged.marks()),
            access: access(merged).filter(|_| audience == Audience::Reference),
            constraints: field_constraints(context, plan, value_type, layers),
            notes: notes(context, value_type, layers, description),
            custom: custom::of_field(merged, &plan.name, attributes, context.project.hooks),
            ..Field::default()
        }
    }

    /// The type, and the place where it is described if that is not here.
    fn add_type(
        &mut self,
        field: &mut Field,
        value_type: &ValueType<'a>,
        layers: &[ValueType<'a>],
        is_cut: bool,
    ) {
        let (context, element) = (self.context, layers.last().unwrap_or(value_type));
        let catalog = context.project.catalog;
        let mut target = catalog
            .section_of(context.graph, &element.schemas)
            .map(|position| catalog.entries[position].target());
        if target.is_some() {
            // A resource's maturity is shown on its own page, not on each field that holds one.
            field.lifecycle.stability = None;
        }
        if is_cut {
            target = target.or_else(|| self.link_to(element));
            field.reference = target.as_ref().map(|target| target.href.clone());
        }
        field.type_name = value_type.types().name();
        field.type_label = value_type.label(
            context.labels,
            layers,
            target.as_ref().map(|target| target.title.as_str()),
        );
        field.link = target.map(|target| target.href);
    }

    /// The field's example, where it is not simply the part of its object's example.
    fn own_example(
        &mut self,
        plan: &FieldPlan,
        value_type: &ValueType<'a>,
        audience: Audience,
    ) -> Option<Arc<Value>> {
        let is_plain = !value_type.merged.has_structure();
        // Its object's example holds the field's own, unless the author wrote that example as a whole.
        let own = value_type
            .merged
            .first(|schema| schema.examples.first())
            .map(|example| example.value)
            .filter(|_| is_plain);
        if plan.example.is_some_and(|given| {
            own.is_none_or(|own| own.as_str().is_some_and(|text| given == text))
        }) {
            return None;
        }
        let schemas = plan.schemas_of_its_value();
        let name = if plan.kind.is_some() {
            "value"
        } else {
            &plan.name
        };
        let value = if is_plain {
            self.context.examples.search.full(&schemas, name)
        } else {
            self.context.examples.search.brief(&schemas, name)
        };
        Some(
            self.context
                .examples
                .for_audience(value?, &schemas, audience),
        )
    }

    fn expand(
        &mut self,
        field: &mut Field,
        element: &ValueType<'a>,
        outer: &[SchemaId],
        parent: Parent,
    ) {
        let mut plans = plans(self.context, &element.merged, outer, parent);
        let mut exclusive = Vec::new();
        for choice in choices(self.context, element, 0) {
            exclusive.push(choice.exclusive);
            plans.push(FieldPlan {
                name: choice.title,
                anchor: Some(choice.name),
                kind: Some(Kind::Choice),
                group: Some(choice.group),
                schemas: SchemaIds::from_slice(&[choice.id]),
                within: element.schemas.clone(),
                ..FieldPlan::default()
            });
        }
        self.around.push(element.merged.structure_key());
        add_children(field, self.fields(plans, parent), &exclusive);
        self.around.pop();
    }

    fn link_to(&mut self, element: &ValueType<'a>) -> Option<Target> {
        let (graph, catalog) = (self.context.graph, self.context.project.catalog);
        let root = element
            .schemas
            .iter()
            .rev()
            .find(|id| graph.merge(&[**id]).has_structure())?;
        if let Some(position) = catalog.section_of(graph, &[*root]) {
            return Some(catalog.entries[position].target());
        }
        let id = graph.origin(*root);
        let home = catalog.home(id);
        let page = &catalog
            .entries
            .get(home.section)
            .filter(|_| !home.anchor.is_empty())?
            .page;
        self.linked.push(id);
        Some(Target {
            href: href(page, &home.anchor),
            title: home.title,
        })
    }
}

/// `exclusive` says of each choice among `children` whether it is one of a `oneOf`.
fn add_children(field: &mut Field, mut children: Vec<Field>, exclusive: &[bool]) {
    let of_one_of = exclusive
        .iter()
        .filter(|is_exclusive| **is_exclusive)
        .count();
    field.one_of.reserve_exact(of_one_of);
    field.any_of.reserve_exact(exclusive.len() - of_one_of);
    for (choice, is_exclusive) in children
        .extract_if(.., |child| child.kind == Some(Kind::Choice))
        .zip(exclusive)
    {
        if *is_exclusive {
            field.one_of.push(choice)
        } else {
            field.any_of.push(choice)
        }
    }
    children.shrink_to_fit();
    field.fields = children;
}

fn is_listed(merged: &Merged, example: &Value) -> bool {
    merged
        .allowed_values()
        .is_some_and(|values| values.contains(&example))
        || merged
            .first(|schema| schema.default)
            .is_some_and(|default| default.to_value() == *example)
}

/// Whether some of the field is written elsewhere.
fn borrows(value_type: &ValueType, layers: &[ValueType]) -> bool {
    let has_reference =
        |value_type: &ValueType| value_type.merged.any(|schema| schema.reference.is_some());
    has_reference(value_type) || layers.iter().any(has_reference)
}

fn access(merged: &Merged) -> Option<&'static str> {
    merged.first(|schema| {
        schema
            .marks
            .read_only
            .then_some("read-only")
            .or(schema.marks.write_only.then_some("write-only"))
    })
}
