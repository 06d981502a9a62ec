//! Builds a list of fields, with nested fields expanded in place.
//!
//! A field that would start a cycle, or that lies too deep, is *collapsed*: it has no children,
//! and links to the one place where its schema is described.
//!
//! ```text
//! name        string
//! address     object      expanded
//!   city      string
//! manager     Person      collapsed, because this is the list of Person
//! ```
//!
//! A field of a body is also collapsed if its schema is a large named type.
//!
//! Schemas that refer to each other can expand to millions of fields. So a list may hold only 400
//! *referenced fields*, which are those that were reached through a `$ref`. A list that gets past
//! that gives up, and is built again with fewer levels of references. The text of an attempt that
//! gave up still counts towards the limits.
//!
//! The recursion is `fields`, `field`, `expand`, and `fields` again. It is all in this file, and
//! ends at `MAX_NESTING`.

use super::annotations::{annotated_field, name_only_field};
use super::choices::choices;
use super::examples::{
    innermost_item, is_in_constraints, other_examples, own_example, shows_whole_example,
};
use super::named::{discriminator_notes, unfolded_fields};
use super::plain_choices::fold_plain_choices;
use super::plans::{FieldParent, FieldPlan, anchor_step, plan_fields};
use super::text_budget::TextBudget;
use crate::model::{Field, FieldKind, LinkedDefinitions, ParameterPlace, TitledLink, href};
use crate::resolve::catalog::{NamedType, SectionEntry};
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{Merged, MessageContext, SchemaId, SchemaIds};
use crate::util::text::UniqueNames;

/// How deep fields nest before they are collapsed.
const MAX_NESTING: usize = 16;
/// How many referenced fields one list may hold.
const MAX_REFERENCED_FIELDS: usize = 400;
/// How many references deep a list expands if it fits the budget.
const FULL_REFERENCE_DEPTH: usize = 12;
/// The depths that are tried in turn for a list that does not fit.
const REDUCED_REFERENCE_DEPTHS: [usize; 3] = [2, 1, 0];

/// The state of one attempt at one list of fields.
pub struct FieldList<'a> {
    pub context: &'a Context<'a>,
    text_budget: &'a TextBudget,
    place: ParameterPlace,
    max_reference_depth: usize,
    /// How many fields the attempt has met.
    pub field_count: usize,
    /// How many of those were reached through a reference.
    referenced_field_count: usize,
    /// The structure keys of the schemas that are being expanded, outermost first.
    ancestors: Vec<u64>,
    /// The schemas without a section that collapsed fields link to.
    linked_types: Vec<SchemaId>,
}

/// The type of a field, and whether the field is expanded.
struct FieldShape<'s, 'a> {
    value_type: &'s ValueType<'a>,
    /// The items of `value_type`, the items of those, and so on.
    layers: &'s [ValueType<'a>],
    /// The innermost items, or `value_type` if it is no array. The field's children come from it.
    element: &'s ValueType<'a>,
    /// How many references lie between the top of the list and the field's children.
    reference_depth: usize,
    is_collapsed: bool,
    /// The named type of the value or of its items, and how many of `layers` lead to it.
    named: Option<(&'a NamedType<'a>, usize)>,
    /// Whether the field is a whole body, or one of the choices of that.
    is_whole_body: bool,
}

impl<'a> FieldList<'a> {
    /// Runs `build` with as much expansion as the budget allows. `build` runs once for each depth
    /// that is tried.
    pub fn build<T>(
        context: &'a Context<'a>,
        text_budget: &'a TextBudget,
        place: ParameterPlace,
        build: impl Fn(&mut Self) -> T,
    ) -> T {
        let new_list = |max_reference_depth| Self {
            context,
            text_budget,
            place,
            max_reference_depth,
            field_count: 0,
            referenced_field_count: 0,
            ancestors: Vec::new(),
            linked_types: Vec::new(),
        };

        let mut list = new_list(FULL_REFERENCE_DEPTH);
        let mut result = build(&mut list);
        for depth in REDUCED_REFERENCE_DEPTHS {
            if !list.has_given_up() {
                break;
            }
            list = new_list(depth);
            result = build(&mut list);
        }

        context.add_linked_types(list.linked_types);
        result
    }

    /// Whether the list is past its budget. One that expands no reference is always finished.
    fn has_given_up(&self) -> bool {
        self.max_reference_depth > 0 && self.referenced_field_count > MAX_REFERENCED_FIELDS
    }

    /// Notes that `merged` is being expanded, so that a field of the same structure is collapsed
    /// until the matching call of [`Self::leave`].
    pub fn enter(&mut self, merged: &Merged) {
        self.ancestors.push(merged.structure_key());
    }

    pub fn leave(&mut self) {
        self.ancestors.pop();
    }

    /// Describes the properties of an object or the positions of a tuple.
    pub fn members(&mut self, merged: &Merged<'a>, parent: FieldParent) -> Vec<Field> {
        let plans = plan_fields(self.context, merged, &[], parent);
        self.fields(plans, parent)
    }

    /// Describes sibling fields, and gives each a distinct anchor below the parent's.
    pub fn fields(&mut self, plans: Vec<FieldPlan>, parent: FieldParent) -> Vec<Field> {
        let mut steps = UniqueNames::default();
        let mut fields = Vec::with_capacity(plans.len());
        for plan in plans {
            if self.has_given_up() {
                break;
            }
            let name = plan.anchor_name.as_ref().unwrap_or(&plan.name);
            let step = steps.claim(&anchor_step(name), "-");
            let id = [parent.id, ".", &step].concat();
            fields.push(self.field(plan, id, parent));
        }
        fields
    }

    /// Describes one field and its children. `id` is its anchor.
    pub fn field(&mut self, plan: FieldPlan, id: String, parent: FieldParent) -> Field {
        self.field_count += 1;
        if parent.reference_depth > 0 {
            self.referenced_field_count += 1;
        }

        let context = self.context;
        let value_type = ValueType::new(context.graph, &plan.schemas);
        if self.text_budget.is_exhausted(context, &plan.schemas) {
            return name_only_field(context, plan.name, id, self.place, &value_type.merged);
        }

        let layers = value_type.layers();
        let element = layers.last().unwrap_or(&value_type);
        let mut reference_depth = parent.reference_depth;
        if plan.kind != Some(FieldKind::Body) && has_reference(&value_type, &layers) {
            reference_depth += 1;
        }

        // The top level of a body is always listed, and so is all of any other parameter.
        let is_whole_body = match plan.kind {
            Some(FieldKind::Body) => true,
            Some(FieldKind::Choice) => parent.is_whole_body,
            _ => false,
        };
        let named = context
            .project
            .catalog
            .named_types
            .innermost(&value_type, &layers);
        let is_linked = named.is_some_and(|(named, _)| named.is_large)
            && self.place == ParameterPlace::Body
            && !is_whole_body;

        let shape = FieldShape {
            value_type: &value_type,
            layers: &layers,
            element,
            reference_depth,
            is_collapsed: is_linked || self.must_collapse(&element.merged, reference_depth),
            named,
            is_whole_body,
        };

        let mut field = self.described_field(&plan, &shape, &id, parent);
        self.text_budget.spend(context, field.text_bytes());
        field.id = id;
        field.name = plan.name;
        field.schemas = plan.schemas;
        field
    }

    /// Whether expanding `element` would go round a cycle, or too deep.
    fn must_collapse(&self, element: &Merged, reference_depth: usize) -> bool {
        let is_too_deep =
            reference_depth > self.max_reference_depth || self.ancestors.len() >= MAX_NESTING;
        element.has_structure()
            && (is_too_deep || self.ancestors.contains(&element.structure_key()))
    }

    /// Returns a field with everything but its anchor, name and schemas.
    fn described_field(
        &mut self,
        plan: &FieldPlan,
        shape: &FieldShape<'_, 'a>,
        id: &str,
        parent: FieldParent,
    ) -> Field {
        let context = self.context;
        let FieldShape {
            value_type, layers, ..
        } = *shape;
        let audience = plan.audience.unwrap_or(parent.audience);

        // A collapsed field needs no search, because the place that it links to has an example.
        let own_example = if shape.is_collapsed {
            None
        } else {
            own_example(context, plan, &value_type.merged, audience)
        };
        let example = own_example.as_deref().or(plan.example);
        let is_shown_by_parent = own_example.is_none() && parent.is_example_shown;

        let message = message_context(plan, shape, parent).with_audience(audience);
        let mut field = annotated_field(context, plan, self.place, value_type, layers, message);
        match shape.named {
            Some((named, depth)) => self.add_named_type(&mut field, plan, shape, named, depth),
            None => self.add_type(&mut field, shape),
        }
        if !shape.is_collapsed {
            field
                .notes
                .extend(discriminator_notes(context, shape.element));
        } else if shape.named.is_some() {
            field.unfolds = Some(unfolded_fields(audience));
        }

        let as_parent = FieldParent {
            id,
            audience,
            is_merge_patch: message.is_merge_patch,
            example: innermost_item(example, layers.len()),
            is_example_shown: is_shown_by_parent,
            reference_depth: shape.reference_depth,
            is_whole_body: shape.is_whole_body,
        };
        self.expand(&mut field, plan, shape, as_parent);

        if let Some(example) = example {
            // The built-in outputs show the examples of an object's fields, and not that of the
            // object. Its text would repeat theirs at each level.
            let may_be_read = context.project.linked == LinkedDefinitions::Repeated;
            if field.fields.is_empty() || may_be_read {
                field.example = Some(context.project.hooks.example_text(example));
            }
            field.example_is_listed = is_in_constraints(&value_type.merged, example);
        }
        fold_plain_choices(context, &mut field);
        if !shape.is_collapsed {
            let is_shown = is_shown_by_parent || shows_whole_example(&field);
            let shown = if is_shown { example } else { None };
            field.other_examples =
                other_examples(context, &field, value_type, layers, shown, audience);
        }
        field
    }

    /// Gives `field` its nested fields and its choices, unless it is collapsed or has none.
    fn expand(
        &mut self,
        field: &mut Field,
        plan: &FieldPlan,
        shape: &FieldShape<'_, 'a>,
        as_parent: FieldParent,
    ) {
        let element = shape.element;
        if shape.is_collapsed || !element.merged.has_structure() {
            return;
        }

        // If this field is a choice, `choice_of` holds the schemas that offer it. They describe the
        // value itself, so they are left out for an array, whose children come from its items.
        let outer: &[SchemaId] = if shape.layers.is_empty() {
            &plan.choice_of
        } else {
            &[]
        };
        let mut plans = plan_fields(self.context, &element.merged, outer, as_parent);

        let mut is_one_of = Vec::new();
        for choice in choices(self.context, element) {
            is_one_of.push(choice.exclusive);
            plans.push(FieldPlan {
                name: choice.title,
                anchor_name: Some(choice.anchor_name),
                kind: Some(FieldKind::Choice),
                group: Some(choice.group),
                schemas: SchemaIds::from_slice(&[choice.id]),
                choice_of: element.schemas.clone(),
                ..FieldPlan::default()
            });
        }

        self.enter(&element.merged);
        let children = self.fields(plans, as_parent);
        self.leave();
        add_children(field, children, &is_one_of);
    }

    /// Gives `field` the name of `named` as its type, and a link to the type's description. `depth`
    /// layers of items lead to the type.
    fn add_named_type(
        &mut self,
        field: &mut Field,
        plan: &FieldPlan,
        shape: &FieldShape<'_, 'a>,
        named: &NamedType,
        depth: usize,
    ) {
        let labels = self.context.labels;
        let is_titled_by_name = plan.kind == Some(FieldKind::Choice) && plan.name == named.name;
        field.type_name = shape.value_type.types().name();
        field.type_label = if is_titled_by_name && !shape.is_whole_body {
            shape.value_type.label(labels, shape.layers, None)
        } else {
            shape
                .value_type
                .named_label(labels, &shape.layers[..depth], named.name)
        };
        field.is_named = true;
        field.link = Some(named.href.clone());

        if shape.is_collapsed {
            field.reference = Some(named.href.clone());
            // The place that the choice links to has the description of the type.
            let type_description = self.context.graph.get(named.id).description;
            if is_titled_by_name && field.description.as_deref() == type_description {
                field.description = None;
            }
        }
    }

    /// Gives `field` its type, and a link to the place that describes the type if there is one.
    fn add_type(&mut self, field: &mut Field, shape: &FieldShape<'_, 'a>) {
        let context = self.context;
        let section = context
            .project
            .catalog
            .entry_of(context.graph, &shape.element.schemas);
        if section.is_some() {
            // A resource's stability is shown on its own page, not on each field that holds one.
            field.lifecycle.stability = None;
        }

        let mut target = section.map(SectionEntry::target);
        if shape.is_collapsed {
            if target.is_none() {
                target = self.link_to_type(shape.element);
            }
            field.reference = target.as_ref().map(|target| target.href.clone());
        }

        let type_title = target.as_ref().map(|target| target.title.as_str());
        field.type_name = shape.value_type.types().name();
        field.type_label = shape
            .value_type
            .label(context.labels, shape.layers, type_title);
        field.link = target.map(|target| target.href);
    }

    /// Returns the place that describes `element`. If that is no section, the schema is recorded,
    /// so that it gets described as a type.
    fn link_to_type(&mut self, element: &ValueType<'a>) -> Option<TitledLink> {
        let graph = self.context.graph;
        let catalog = self.context.project.catalog;
        let structured = *element
            .schemas
            .iter()
            .rfind(|id| graph.merge(&[**id]).has_structure())?;
        if let Some(entry) = catalog.entry_of(graph, &[structured]) {
            return Some(entry.target());
        }

        let id = graph.origin(structured);
        let location = catalog.type_location(id);
        if location.anchor.is_empty() {
            return None;
        }
        let entry = catalog.entries.get(location.section)?;
        self.linked_types.push(id);
        Some(TitledLink {
            href: href(&entry.page, &location.anchor),
            title: location.title,
        })
    }
}

/// Returns the context that the children of a field take from its `parent`.
fn message_context(plan: &FieldPlan, shape: &FieldShape, parent: FieldParent) -> MessageContext {
    let is_in_a_list = !shape.layers.is_empty() || plan.kind == Some(FieldKind::Item);
    if is_in_a_list {
        parent.message_context().for_items()
    } else {
        parent.message_context()
    }
}

/// Sorts `children` into the field's `fields`, `one_of` and `any_of`. `is_one_of` has an entry for
/// each choice among them.
fn add_children(field: &mut Field, mut children: Vec<Field>, is_one_of: &[bool]) {
    let one_of_count = is_one_of.iter().filter(|is_one_of| **is_one_of).count();
    field.one_of.reserve_exact(one_of_count);
    field.any_of.reserve_exact(is_one_of.len() - one_of_count);

    let choices = children.extract_if(.., |child| child.kind == Some(FieldKind::Choice));
    for (choice, &is_one_of) in choices.zip(is_one_of) {
        if is_one_of {
            field.one_of.push(choice);
        } else {
            field.any_of.push(choice);
        }
    }

    children.shrink_to_fit();
    field.fields = children;
}

/// Whether the schema of a value, or of its items, is a reference.
fn has_reference<'a>(value_type: &ValueType<'a>, layers: &[ValueType<'a>]) -> bool {
    std::iter::once(value_type)
        .chain(layers)
        .any(|level| level.merged.any(|schema| schema.reference.is_some()))
}
