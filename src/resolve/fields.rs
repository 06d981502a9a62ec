//! Fields: nested ones are expanded in place, until a cycle or the budget turns them into a link.

use std::sync::Arc;

use serde_json::Value;

use super::custom;
use super::explain::Explainer;
use super::shape::{Form, Shape};
use super::slots::Slot;
use super::worker::{Worker, lifecycle};
use crate::diagnostic::{Code, Diagnostic};
use crate::example::Audience;
use crate::limits;
use crate::model::{Field, Kind, Place, Target, href};
use crate::schema::{Roots, SchemaId, View};
use crate::text::{Names, capitalize, join_runs};

/// Fields that one list may take from other schemas. Fields that are written in place are not counted:
/// they cost no more than their source.
const BORROWED_FIELDS: usize = 400;
/// How many references deep a list expands, tried in turn until one fits the budget.
const HOPS: [usize; 4] = [12, 2, 1, 0];
const MOST_DEPTH: usize = 16;

/// The state of one list of fields.
pub struct Tree<'t, 's, 'a> {
    pub worker: &'t mut Worker<'s, 'a>,
    pub place: Place,
    most_hops: usize,
    borrowed: usize,
    /// The structures that are being expanded.
    pub around: Vec<u64>,
    linked: Vec<SchemaId>,
    pub made: usize,
}

/// Where in the tree some fields go.
#[derive(Clone, Copy)]
pub struct Spot<'p> {
    pub id: &'p str,
    pub audience: Audience,
    /// The example of the object that holds them.
    pub example: Option<&'p Value>,
    pub hops: usize,
}

impl<'s, 'a> Worker<'s, 'a> {
    /// Runs `build` with as much expansion as the budget allows.
    pub fn tree<T>(&mut self, place: Place, build: impl Fn(&mut Tree<'_, 's, 'a>) -> T) -> T {
        let mut hops = HOPS.iter();
        loop {
            let most_hops = hops.next().copied().unwrap_or(0);
            let mut tree =
                Tree { worker: self, place, most_hops, borrowed: 0, around: Vec::new(), linked: Vec::new(), made: 0 };
            let built = build(&mut tree);
            if !tree.is_over_budget() || most_hops == 0 {
                let linked = tree.linked;
                self.findings.linked.extend(linked);
                return built;
            }
        }
    }

    /// A parameter or header that stands by itself. The same one recurs in most of a section's endpoints.
    pub fn lone_field(
        &mut self,
        id: String,
        place: Place,
        name: &str,
        roots: &[SchemaId],
        required: bool,
        example: Option<&Value>,
    ) -> Field {
        let slot = || Slot { name: name.to_owned(), roots: roots.into(), required, ..Slot::default() };
        let spot = Spot { id: &id, audience: Audience::Request, example: None, hops: 0 };
        let key = (Roots::from_slice(roots), name.to_owned(), place, required);
        let mut field = match self.lone_fields.get(&key) {
            Some(known) => known.moved_to(&id),
            None => {
                let field = self.tree(place, |tree| tree.field(slot(), id.clone(), spot));
                self.lone_fields.entry(key).or_insert(field).clone()
            }
        };
        if roots.is_empty() {
            (field.type_name, field.type_label) = ("string".to_owned(), "string".to_owned());
        }
        if let Some(example) = example {
            (field.example, field.value) =
                (Some(self.shared.hooks.example_text(example)), Some(Box::new(example.clone())));
        }
        field
    }

    /// A long text that thousands of fields refer to would otherwise be copied to each.
    fn is_out_of_text(&mut self, roots: &[SchemaId]) -> bool {
        let has_just_run_out = !self.out_of_text && self.text_bytes >= limits::SECTION_TEXT_BYTES;
        if let Some(first) = roots.first().filter(|_| has_just_run_out) {
            let message = format!(
                "this section's fields hold more than the limit of {} MB of text",
                limits::SECTION_TEXT_BYTES >> 20
            );
            let warning = Diagnostic::warning(Code::LimitExceeded, message).at(self.lens.get(*first).place.location());
            self.findings
                .diagnostics
                .push(warning.help("from here on they are listed by name only: shorten what many of them share"));
            self.out_of_text = true;
        }
        self.out_of_text
    }

    pub fn constraints(&self, shape: &Shape<'a>, layers: &[Shape<'a>]) -> Vec<String> {
        let conceal = |roots: &[SchemaId], value| self.public(roots, value);
        let of = |shape: &Shape<'a>| {
            let says_anything =
                shape.view.any(|schema| schema.scalar.is_some() || schema.has_structure() || schema.default.is_some());
            let is_whole = shape.view.dangling().is_none() && !shape.view.truncated;
            if says_anything || !is_whole {
                Explainer::new(&shape.view, &conceal).constraints(shape)
            } else {
                Vec::new()
            }
        };
        let of_items = layers.iter().flat_map(of).map(|sentence| {
            let mut letters = sentence.chars();
            format!(
                "Each item: {}{}",
                letters.next().map(|first| first.to_ascii_lowercase()).unwrap_or_default(),
                letters.as_str()
            )
        });
        let hole = self.examples.has_failed(&shape.roots).then(|| "No valid example was found".to_owned());
        of(shape).into_iter().chain(of_items).chain(hole).collect()
    }
}

pub fn anchor_step(name: &str) -> String {
    let step = join_runs(name, '-', |c| c.is_alphanumeric() || c == '_');
    if step.is_empty() { "_".to_owned() } else { step }
}

/// The example of the innermost items of a list.
pub fn innermost(example: Option<&Value>, layers: usize) -> Option<&Value> {
    (0..layers).try_fold(example?, |value, _| value.get(0))
}

impl<'a> Tree<'_, '_, 'a> {
    fn is_over_budget(&self) -> bool {
        self.borrowed > BORROWED_FIELDS
    }

    /// The fields of an object or the positions of a tuple. `outer` declares names that `view` only requires.
    pub fn members(&mut self, view: &View<'a>, outer: &[SchemaId], spot: Spot) -> Vec<Field> {
        let slots = self.worker.slots(view, outer, spot);
        self.fields(slots, spot)
    }

    pub fn fields(&mut self, slots: Vec<Slot>, spot: Spot) -> Vec<Field> {
        let mut steps = Names::default();
        let mut fields = Vec::with_capacity(slots.len());
        for slot in slots {
            if self.is_over_budget() && self.most_hops > 0 {
                break;
            }
            let id = [spot.id, ".", &steps.claim(&anchor_step(&slot.name), "-")].concat();
            fields.push(self.field(slot, id, spot));
        }
        fields
    }

    pub fn field(&mut self, slot: Slot, id: String, spot: Spot) -> Field {
        self.made += 1;
        self.borrowed += usize::from(spot.hops > 0);
        let (lens, shared) = (self.worker.lens, self.worker.shared);
        let audience = slot.audience.unwrap_or(spot.audience);
        let shape = Shape::new(lens, &slot.roots);
        let layers = shape.layers();
        if self.worker.is_out_of_text(&slot.roots) {
            let (type_name, constraints) =
                (shape.view.types().name(), vec!["Not described: the section is past a limit".to_owned()]);
            return Field {
                id,
                name: slot.name,
                place: self.place,
                type_label: type_name.clone(),
                type_name,
                constraints,
                ..Field::default()
            };
        }
        let element = layers.last().unwrap_or(&shape);
        let hops = spot.hops + usize::from(slot.kind != Some(Kind::Body) && borrows(&shape, &layers));
        let key = element.view.structure_key();
        let is_cut = element.view.has_structure()
            && (self.around.contains(&key) || hops > self.most_hops || self.around.len() >= MOST_DEPTH);
        // The place that a cut field links to has the example.
        let own = if is_cut { None } else { self.own_example(&slot, &shape, audience) };
        let example = own.as_deref().or(slot.example);
        let views = || std::iter::once(&shape).chain(&layers).map(|shape| &shape.view);
        let conceal = |value| self.worker.public(&slot.roots, value);
        let mut field = Field {
            kind: slot.kind,
            place: self.place,
            type_name: shape.types().name(),
            description: describe(views(), &slot).map(str::to_owned),
            example: example.map(|value| shared.hooks.example_text(value)),
            required: slot.required,
            lifecycle: lifecycle(slot.roots.iter().flat_map(|id| lens.aliases(*id)).map(|id| &lens.get(id).marks)),
            access: access(&shape.view).filter(|_| audience == Audience::Reference),
            custom: custom::of_field(
                &shape.view,
                &slot.name,
                &shared.config.endpoint_options.attribute_parameters,
                shared.hooks,
                conceal,
            ),
            ..Field::default()
        };
        let section = shared.catalog.section_of(lens, &element.roots).map(|position| &shared.catalog.entries[position]);
        let mut target = section.map(|entry| entry.target());
        if section.is_some() {
            // A resource's maturity is shown on its own page, not on each field that holds one.
            field.lifecycle.stability = None;
        }
        if is_cut {
            target = target.or_else(|| self.link_to(element));
            field.reference = target.as_ref().map(|target| target.href.clone());
        } else if element.view.has_structure() {
            self.around.push(key);
            let inner = Spot { id: &id, audience, example: innermost(example, layers.len()), hops };
            self.expand(&mut field, element, if layers.is_empty() { &slot.within } else { &[] }, inner);
            self.around.pop();
        }
        if field.description.is_none() {
            field.description = description_of_choices(&field);
        }
        field.constraints = slot.condition.as_deref().map(capitalize).into_iter().collect();
        field.constraints.extend(self.worker.constraints(&shape, &layers));
        field.example_is_listed = example.is_some_and(|value| is_listed(&shape.view, value));
        field.type_label = shape.label(&layers, target.as_ref().map(|target| target.title.as_str()));
        let texts = field.description.iter().chain(&field.example).chain(&field.constraints);
        self.worker.text_bytes += texts.map(String::len).sum::<usize>();
        Field { id, name: slot.name, roots: slot.roots, link: target.map(|target| target.href), ..field }
    }

    /// The field's example, where it is not simply the part of its object's example.
    fn own_example(&mut self, slot: &Slot, shape: &Shape<'a>, audience: Audience) -> Option<Arc<Value>> {
        let is_plain = !shape.view.has_structure();
        // Its object's example holds the field's own, unless the author wrote that example as a whole.
        let own = shape.view.first(|schema| schema.all_examples().next().or(schema.default)).filter(|_| is_plain);
        if slot.example.is_some_and(|given| own.is_none_or(|own| own.as_str().is_some_and(|text| given == text))) {
            return None;
        }
        let roots: Roots = slot.within.iter().chain(&slot.roots).copied().collect();
        let name = if slot.kind.is_some() { "value" } else { &slot.name };
        let value =
            if is_plain { self.worker.examples.full(&roots, name) } else { self.worker.examples.brief(&roots, name) };
        Some(self.worker.concealed(value?, &roots, audience))
    }

    fn expand(&mut self, field: &mut Field, element: &Shape<'a>, outer: &[SchemaId], spot: Spot) {
        let mut slots = self.worker.slots(&element.view, outer, spot);
        let mut exclusive = Vec::new();
        for group in element.groups().into_iter().filter(|group| group.form == Form::Schemas) {
            for id in self.worker.listed_choices(&group.choices) {
                let name = self.worker.choice_title(*id, exclusive.len());
                exclusive.push(group.exclusive);
                slots.push(Slot {
                    name,
                    kind: Some(Kind::Choice),
                    roots: Roots::from_slice(&[*id]),
                    within: element.roots.clone(),
                    ..Slot::default()
                });
            }
        }
        let mut exclusive = exclusive.into_iter();
        for child in self.fields(slots, spot) {
            match (child.kind == Some(Kind::Choice)).then(|| exclusive.next()).flatten() {
                Some(true) => field.one_of.push(child),
                Some(false) => field.any_of.push(child),
                None => field.fields.push(child),
            }
        }
    }

    fn link_to(&mut self, element: &Shape<'a>) -> Option<Target> {
        let (lens, catalog) = (self.worker.lens, self.worker.shared.catalog);
        let root = element.roots.iter().rev().find(|id| lens.view(&[**id]).has_structure())?;
        if let Some(position) = catalog.section_of(lens, &[*root]) {
            return Some(catalog.entries[position].target());
        }
        let id = lens.origin(*root);
        let home = catalog.home(id);
        let page = &catalog.entries.get(home.section).filter(|_| !home.anchor.is_empty())?.page;
        self.linked.push(id);
        Some(Target { href: href(page, &home.anchor), title: home.title })
    }
}

fn is_listed(view: &View, example: &Value) -> bool {
    view.allowed_values().is_some_and(|values| values.contains(&example))
        || view.first(|schema| schema.default).is_some_and(|default| default.to_value() == *example)
}

/// Whether some of the field is written elsewhere.
fn borrows(shape: &Shape, layers: &[Shape]) -> bool {
    let has_reference = |shape: &Shape| shape.view.any(|schema| schema.reference.is_some());
    has_reference(shape) || layers.iter().any(has_reference)
}

/// The outermost description, else a title that says more than the name.
fn describe<'v, 'a: 'v>(views: impl Iterator<Item = &'v View<'a>> + Clone, slot: &Slot) -> Option<&'a str> {
    let title = || {
        let title = views.clone().next()?.first(|schema| schema.title)?;
        (crate::text::words(title) != crate::text::words(&slot.name)).then_some(title)
    };
    views.clone().find_map(|view| view.first(|schema| schema.description)).or_else(title)
}

/// "unique id of app, or unique name of app", for a field that is only a choice between plain values.
fn description_of_choices(field: &Field) -> Option<String> {
    let choices = || field.one_of.iter().chain(&field.any_of);
    let is_short = |text: &&str| text.len() < 100 && !text.contains('\n');
    let each: Option<Vec<_>> = choices()
        .map(|choice| choice.description.as_deref().filter(is_short).filter(|_| choice.children().next().is_none()))
        .collect();
    each.filter(|each| (2..=4).contains(&each.len()))
        .map(|each| each.iter().map(|text| text.trim_end_matches('.')).collect::<Vec<_>>().join(", or "))
}

fn access(view: &View) -> Option<&'static str> {
    view.first(|schema| {
        schema.marks.read_only.then_some("read-only").or(schema.marks.write_only.then_some("write-only"))
    })
}
