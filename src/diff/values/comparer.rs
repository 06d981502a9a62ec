//! Remembers the answer to each question, and collects the findings that a question leads to.
//!
//! Questions and their follow-up questions form a graph, which may have cycles. That graph is walked breadth first and
//! without recursion. Only [`Solver::holds`] recurses, since a [`Comparison`] calls it while it is being answered.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::comparison::{Comparison, Solver};
use super::finding::{Effect, Finding, SubsetAnswer, ValueSegment};
use super::question::{QuestionId, SubsetQuestion};
use super::schema_pair::SchemaPair;
use crate::api::Api;
use crate::limits;
use crate::schema::Types;

/// The most paths to one shared schema that are reported for one body.
const MAX_PATHS_TO_A_SCHEMA: usize = 4;
/// The most calls of [`Solver::holds`] that may wait for each other.
const MAX_NESTED_VERDICTS: usize = 40;

/// Answers questions about the schemas of two APIs, each question once.
pub struct Comparer<'a> {
    pub schemas: SchemaPair<'a>,
    /// Every question so far. A [`QuestionId`] is a position here.
    questions: RefCell<IndexMap<SubsetQuestion<'a>, QuestionState, FxBuildHasher>>,
    /// How many calls of [`Solver::holds`] are under way.
    nested_verdicts: Cell<usize>,
    /// What [`Self::findings`] has returned for each question.
    collected: RefCell<FxHashMap<QuestionId, Rc<[FindingAtPath]>>>,
}

/// How far a question has got.
enum QuestionState {
    Registered,
    BeingAnswered,
    Answered(Rc<SubsetAnswer>),
}

/// A finding, with the path to its subject from the value that was asked about.
pub struct FindingAtPath {
    pub path: Vec<ValueSegment>,
    pub finding: Finding,
}

/// One arrival at a question while findings are collected. A shared schema is visited once for each path to it.
struct QuestionVisit {
    question: QuestionId,
    /// The position of the visit that led here.
    parent: Option<usize>,
    /// The step from the parent's value to this one.
    segment: Option<ValueSegment>,
}

impl<'a> Comparer<'a> {
    pub fn new(old: &'a Api, new: &'a Api) -> Self {
        Self {
            schemas: SchemaPair::new(old.schemas(), new.schemas()),
            questions: RefCell::default(),
            nested_verdicts: Cell::new(0),
            collected: RefCell::default(),
        }
    }

    /// Returns the findings of `question` and of all the questions that it leads to, the nearest first.
    pub fn findings(&self, question: SubsetQuestion<'a>) -> Rc<[FindingAtPath]> {
        let Some(root) = self.register(question) else {
            return Rc::default();
        };
        if let Some(findings) = self.collected.borrow().get(&root) {
            return Rc::clone(findings);
        }

        let findings = Rc::from(self.collect_findings(root));
        self.collected
            .borrow_mut()
            .insert(root, Rc::clone(&findings));
        findings
    }

    fn collect_findings(&self, root: QuestionId) -> Vec<FindingAtPath> {
        let mut findings = Vec::new();
        let mut path_counts: FxHashMap<QuestionId, usize> = FxHashMap::default();
        let mut visits = vec![QuestionVisit {
            question: root,
            parent: None,
            segment: None,
        }];

        let mut current = 0;
        while let Some(visit) = visits.get(current)
            && let Some(answer) = self.answer(visit.question)
        {
            for finding in &answer.findings {
                findings.push(FindingAtPath {
                    path: path_to(finding, &visits, current),
                    finding: finding.clone(),
                });
            }

            for follow_up in &answer.follow_ups {
                let question = follow_up.question;
                let path_count = path_counts.entry(question).or_default();
                if *path_count >= MAX_PATHS_TO_A_SCHEMA {
                    continue;
                }
                let is_cycle = ancestry(&visits, current).any(|visit| visit.question == question);
                if is_cycle {
                    continue;
                }

                *path_count += 1;
                visits.push(QuestionVisit {
                    question,
                    parent: Some(current),
                    segment: follow_up.segment.clone(),
                });
            }
            current += 1;
        }
        findings
    }

    /// Returns the answer to a registered question, or `None` while that question is being answered.
    fn answer(&self, id: QuestionId) -> Option<Rc<SubsetAnswer>> {
        // The borrow must end before the comparison runs, since that registers further questions.
        let question = match self.questions.borrow().get_index(id) {
            Some((question, QuestionState::Registered)) => question.clone(),
            Some((_, QuestionState::Answered(answer))) => return Some(Rc::clone(answer)),
            Some((_, QuestionState::BeingAnswered)) | None => return None,
        };
        self.questions.borrow_mut()[id] = QuestionState::BeingAnswered;

        let comparison = Comparison::new(&self.schemas, self, question);
        let answer = if id < limits::COMPARED_PAIRS {
            Rc::new(comparison.run())
        } else {
            Rc::new(comparison.give_up())
        };

        self.questions.borrow_mut()[id] = QuestionState::Answered(Rc::clone(&answer));
        Some(answer)
    }

    /// Whether `root` and all the questions that it leads to have only harmless findings.
    fn is_harmless_throughout(&self, root: QuestionId) -> bool {
        let mut reached: IndexSet<_, FxBuildHasher> = IndexSet::default();
        reached.insert(root);

        let mut current = 0;
        while let Some(&id) = reached.get_index(current) {
            let Some(answer) = self.answer(id) else {
                return false;
            };
            let mut findings = answer.findings.iter();
            if findings.any(|finding| finding.effect != Effect::Harmless) {
                return false;
            }

            reached.extend(answer.follow_ups.iter().map(|follow_up| follow_up.question));
            current += 1;
        }
        true
    }
}

impl<'a> Solver<'a> for Comparer<'a> {
    fn register(&self, mut question: SubsetQuestion<'a>) -> Option<QuestionId> {
        // Two references to one schema make the same question.
        for side in [&mut question.from, &mut question.to] {
            for id in &mut side.ids {
                *id = self.schemas.dereference(side.revision, *id);
            }
        }
        if question.types == Types::NONE
            || self.schemas.are_equivalent(&question.from, &question.to)
        {
            return None;
        }

        let mut questions = self.questions.borrow_mut();
        let entry = questions.entry(question);
        let id = entry.index();
        entry.or_insert(QuestionState::Registered);
        Some(id)
    }

    fn holds(&self, question: SubsetQuestion<'a>) -> bool {
        let root = self.register(question);
        let depth = self.nested_verdicts.get();
        if depth >= MAX_NESTED_VERDICTS {
            return false;
        }
        let Some(root) = root else {
            return true;
        };

        self.nested_verdicts.set(depth + 1);
        let holds = self.is_harmless_throughout(root);
        self.nested_verdicts.set(depth);
        holds
    }
}

/// Returns the path to the subject of `finding`, which the visit at `position` has found.
fn path_to(finding: &Finding, visits: &[QuestionVisit], position: usize) -> Vec<ValueSegment> {
    let mut path: Vec<_> = ancestry(visits, position)
        .filter_map(|visit| visit.segment.clone())
        .collect();
    path.reverse();

    if let Some(field) = &finding.field {
        path.push(ValueSegment::Field(field.clone()));
    }
    path
}

/// Returns the visit at `position`, then its parent, and so on up to the root.
fn ancestry(visits: &[QuestionVisit], position: usize) -> impl Iterator<Item = &QuestionVisit> {
    std::iter::successors(visits.get(position), |visit| {
        visit.parent.and_then(|parent| visits.get(parent))
    })
}
