//! Which values one set of schemas allows and another refuses.
//!
//! A [`Question`] asks that in one direction. Its answer is some findings, and further questions about fields, items
//! and choices. Each is answered once, so a cycle is only an edge back. What cannot be shown harmless is a finding.

mod arrays;
mod choices;
mod classes;
mod conditions;
mod objects;
mod scalars;
mod sets;
mod step;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use classes::Classes;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use step::Step;

use crate::api::Api;
use crate::diagnostic::{Code, Location};
use crate::limits;
use crate::model::Section;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds, Schemas, Types};

/// The ways to one shared schema that are told for one body.
const WAYS_TO_A_SCHEMA: usize = 4;
/// Questions that wait for each other's verdict.
const MOST_WAITING: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Age {
    Old,
    New,
}

/// The schemas of one value in one API.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Side<'a> {
    pub age: Age,
    /// Only where some reference depends on it.
    resource: Option<SchemaId>,
    pub ids: SchemaIds,
    /// As in [`crate::model::RequestBody`].
    pub also_required: &'a [String],
    pub is_partial: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    /// A sender uses only the fields that its schemas name, and none that is read-only.
    Request,
    /// The same for write-only fields. A reader also relies on each field that its schemas declare.
    Response,
    /// Nothing is assumed, as under `not` it must not be.
    Exact,
}

/// Which values of `from` does `to` refuse?
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Question<'a> {
    pub from: Side<'a>,
    pub to: Side<'a>,
    /// Only values of these types are meant.
    pub types: Types,
    pub reading: Reading,
    /// It is about a whole value, and not about one of its choices or cases.
    pub is_whole: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Refuses,
    Unknown,
    Harmless,
}

#[derive(Clone)]
pub struct Finding {
    pub effect: Effect,
    pub code: Code,
    /// The field that it is about, if not the value itself.
    pub field: Option<String>,
    /// What happened from the old API to the new, as the rest of a sentence.
    pub statement: String,
    /// In the new API.
    pub location: Option<Location>,
}

/// One step into a value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Segment {
    Field(String),
    Item,
}

#[derive(Default)]
struct Answer {
    findings: Vec<Finding>,
    further: Vec<(Option<Segment>, usize)>,
}

/// Each finding with the way to it.
pub type Findings = Rc<Vec<(Vec<Segment>, Finding)>>;

pub struct Comparer<'a> {
    old: &'a Schemas<'a>,
    new: &'a Schemas<'a>,
    classes: Classes,
    depends_on_the_resource: bool,
    questions: RefCell<IndexMap<Question<'a>, Progress, FxBuildHasher>>,
    waiting: Cell<usize>,
    collected: RefCell<FxHashMap<usize, Findings>>,
}

#[derive(Clone)]
enum Progress {
    Open,
    Started,
    Answered(Rc<Answer>),
}

impl<'a> Comparer<'a> {
    pub fn new(old: &'a Api, new: &'a Api) -> Self {
        let (old, new): (&Schemas, &Schemas) = (old.schemas(), new.schemas());
        Self {
            old,
            new,
            classes: Classes::new(old, new),
            depends_on_the_resource: old.refer_to_their_resource() || new.refer_to_their_resource(),
            questions: RefCell::default(),
            waiting: Cell::new(0),
            collected: RefCell::default(),
        }
    }

    pub fn side(&self, age: Age, section: &Section, ids: &[SchemaId]) -> Side<'a> {
        let resource = self.depends_on_the_resource.then_some(section.schema);
        Side {
            age,
            resource,
            ids: ids.into(),
            also_required: &[],
            is_partial: false,
        }
    }

    pub fn graph(&self, side: &Side) -> SchemaGraph<'a> {
        SchemaGraph::new(
            if side.age == Age::Old {
                self.old
            } else {
                self.new
            },
            side.resource,
        )
    }

    /// What `id` says, as a number that is the same for all that say the same.
    fn class(&self, side: &Side, id: SchemaId) -> u64 {
        self.class_of_all(side, &[id])
    }

    fn class_of_all(&self, side: &Side, ids: &[SchemaId]) -> u64 {
        let of_resource = side
            .resource
            .map_or(0, |resource| self.classes.of(side.age, resource));
        self.classes.of_all(side.age, ids) ^ of_resource
    }

    /// The number of `question`, unless both sides say the same.
    fn enter(&self, mut question: Question<'a>) -> Option<usize> {
        let [from, to] = [&mut question.from, &mut question.to].map(|side| {
            side.ids
                .iter_mut()
                .for_each(|id| *id = self.classes.meant(side.age, *id));
            (
                self.class_of_all(side, &side.ids),
                side.also_required,
                side.is_partial,
            )
        });
        let mut questions = self.questions.borrow_mut();
        let entry =
            (from != to && question.types != Types::NONE).then(|| questions.entry(question))?;
        let number = entry.index();
        entry.or_insert(Progress::Open);
        Some(number)
    }

    /// `None` while it is being answered.
    fn answer(&self, number: usize) -> Option<Rc<Answer>> {
        let (question, progress) = self
            .questions
            .borrow()
            .get_index(number)
            .map(|(a, b)| (a.clone(), b.clone()))?;
        match progress {
            Progress::Answered(answer) => return Some(answer),
            Progress::Started => return None,
            Progress::Open => self.questions.borrow_mut()[number] = Progress::Started,
        }
        let step = Step::new(self, question);
        let answer = Rc::new(if number < limits::COMPARED_PAIRS {
            step.answer()
        } else {
            step.give_up()
        });
        self.questions.borrow_mut()[number] = Progress::Answered(Rc::clone(&answer));
        Some(answer)
    }

    /// Whether `to` is shown to take every value of `from`. A question that depends on itself is not.
    fn holds(&self, question: Question<'a>) -> bool {
        let mut reached: IndexSet<_, FxBuildHasher> = self.enter(question).into_iter().collect();
        let (mut next, mut holds) = (
            0,
            self.waiting.replace(self.waiting.get() + 1) < MOST_WAITING,
        );
        while let Some(&number) = reached.get_index(next).filter(|_| holds) {
            let answer = self.answer(number).filter(|answer| {
                answer
                    .findings
                    .iter()
                    .all(|one| one.effect == Effect::Harmless)
            });
            holds = answer.is_some();
            reached.extend(
                answer
                    .iter()
                    .flat_map(|answer| &answer.further)
                    .map(|(_, further)| *further),
            );
            next += 1;
        }
        self.waiting.set(self.waiting.get() - 1);
        holds
    }

    /// All that `question` leads to, the nearest first.
    pub fn findings(&self, question: Question<'a>) -> Findings {
        let Some(root) = self.enter(question) else {
            return Findings::default();
        };
        let known = self.collected.borrow().get(&root).cloned();
        let findings = known.unwrap_or_else(|| Rc::new(self.collect(root)));
        self.collected
            .borrow_mut()
            .insert(root, Rc::clone(&findings));
        findings
    }

    fn collect(&self, root: usize) -> Vec<(Vec<Segment>, Finding)> {
        let (mut visits, mut findings) = (
            vec![Visit {
                question: root,
                from: None,
                by: None,
            }],
            Vec::new(),
        );
        let (mut ways, mut next) = (FxHashMap::<usize, usize>::default(), 0);
        while let Some(answer) = visits
            .get(next)
            .and_then(|visit| self.answer(visit.question))
        {
            for finding in &answer.findings {
                let mut path: Vec<_> = way_back(&visits, next)
                    .filter_map(|visit| visit.by.clone())
                    .collect();
                path.reverse();
                path.extend(finding.field.clone().map(Segment::Field));
                findings.push((path, finding.clone()));
            }
            for (by, question) in &answer.further {
                let count = ways.entry(*question).or_default();
                if *count < WAYS_TO_A_SCHEMA
                    && way_back(&visits, next).all(|visit| visit.question != *question)
                {
                    *count += 1;
                    visits.push(Visit {
                        question: *question,
                        from: Some(next),
                        by: by.clone(),
                    });
                }
            }
            next += 1;
        }
        findings
    }
}

/// One way to a question.
struct Visit {
    question: usize,
    from: Option<usize>,
    by: Option<Segment>,
}

fn way_back(visits: &[Visit], last: usize) -> impl Iterator<Item = &Visit> {
    std::iter::successors(visits.get(last), |visit| visits.get(visit.from?))
}

impl Side<'_> {
    /// Another value in the same API.
    fn at(&self, ids: &[SchemaId]) -> Self {
        Self {
            ids: ids.into(),
            also_required: &[],
            is_partial: false,
            ..*self
        }
    }

    /// The same value, which `more` describe too.
    fn and(&self, more: impl IntoIterator<Item = SchemaId>) -> Self {
        Self {
            ids: self.ids.iter().copied().chain(more).collect(),
            ..*self
        }
    }
}
