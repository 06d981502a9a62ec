//! Remembers the answer to each question, and collects the findings that a question leads to.
//!
//! Questions and their follow-up questions form a graph, which may have cycles. That graph is walked breadth first and
//! without recursion. Only [`Solver::holds_up_to`] recurses, since a [`Comparison`] calls it while it is being
//! answered.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::comparison::{Comparison, Solver};
use super::finding::{Effect, Finding, SubsetAnswer, ValueSegment};
use super::question::{QuestionId, SubsetQuestion};
use super::schema_pair::SchemaPair;
use super::whereabouts::ChoiceCheck;
use super::witness::{Evidence, RouteStep, WitnessSearch};
use crate::api::Api;
use crate::limits;
use crate::schema::Types;

/// The most paths to one shared schema that are reported for one body.
const MAX_PATHS_TO_A_SCHEMA: usize = 4;
/// The most calls of [`Solver::holds_up_to`] that may wait for each other.
const MAX_NESTED_VERDICTS: usize = 40;

/// Answers questions about the schemas of two APIs, each question once.
pub struct Comparer<'a> {
    pub schemas: SchemaPair<'a>,
    /// Every question so far. A [`QuestionId`] is a position here.
    questions: RefCell<IndexMap<SubsetQuestion<'a>, QuestionState, FxBuildHasher>>,
    /// How many calls of [`Solver::holds_up_to`] are under way.
    nested_verdicts: Cell<usize>,
    /// What [`Self::findings`] has returned for each question.
    collected: RefCell<CollectedFindings>,
    /// Whether anything has been removed from either API as private.
    has_private_parts: bool,
}

type CollectedFindings = FxHashMap<(QuestionId, WitnessNeed), Rc<[FindingAtPath]>>;

/// Whether the findings of a question need witnesses, and how these would travel.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum WitnessNeed {
    None,
    AsData,
    AsText,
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
    /// A sentence with a value that proves the finding.
    pub witness: Option<String>,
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
            has_private_parts: [old, new]
                .iter()
                .any(|api| !api.schemas().files_with_private_parts.is_empty()),
        }
    }

    /// Returns the findings of `question` and of all the questions that it leads to, the nearest first.
    pub fn findings(&self, question: SubsetQuestion<'a>) -> Rc<[FindingAtPath]> {
        self.cached_findings(question, WitnessNeed::None)
    }

    /// Returns the same as [`Self::findings`], after a search for the witness of each refusal. A refusal that the
    /// search puts in doubt becomes [`Effect::Unknown`]. `is_text` says whether the value travels as text.
    pub fn findings_with_witnesses(
        &self,
        question: SubsetQuestion<'a>,
        is_text: bool,
    ) -> Rc<[FindingAtPath]> {
        let need = if is_text {
            WitnessNeed::AsText
        } else {
            WitnessNeed::AsData
        };
        self.cached_findings(question, need)
    }

    fn cached_findings(
        &self,
        question: SubsetQuestion<'a>,
        need: WitnessNeed,
    ) -> Rc<[FindingAtPath]> {
        let Some(root) = self.register(question) else {
            return Rc::default();
        };
        if let Some(findings) = self.collected.borrow().get(&(root, need)) {
            return Rc::clone(findings);
        }

        let findings = Rc::from(self.collect_findings(root, need));
        self.collected
            .borrow_mut()
            .insert((root, need), Rc::clone(&findings));
        findings
    }

    fn collect_findings(&self, root: QuestionId, need: WitnessNeed) -> Vec<FindingAtPath> {
        let Some(root_question) = self.question(root) else {
            return Vec::new();
        };
        let mut choice_check = ChoiceCheck::new(&self.schemas, &root_question);
        let visits = self.visits_from(root);

        let mut findings = Vec::new();
        for (position, visit) in visits.iter().enumerate() {
            let Some(answer) = self.answer(visit.question) else {
                continue;
            };
            for finding in &answer.findings {
                let path = path_to(finding, &visits, position);
                let Some(finding) = choice_check.corrected(finding.clone(), &path) else {
                    continue;
                };

                let mut found = FindingAtPath {
                    path,
                    finding,
                    witness: None,
                };
                if need != WitnessNeed::None && found.finding.may_have_a_witness() {
                    self.seek_witness(&mut found, &self.route_to(&visits, position), need);
                }
                findings.push(found);
            }
        }
        findings
    }

    fn seek_witness(&self, found: &mut FindingAtPath, route: &[RouteStep<'a>], need: WitnessNeed) {
        let search = WitnessSearch {
            schemas: &self.schemas,
            finding: &found.finding,
            route,
            is_text: need == WitnessNeed::AsText,
            has_private_parts: self.has_private_parts,
        };
        match search.run() {
            Evidence::Confirmed(witness) => {
                found.finding.effect = Effect::Refuses;
                found.witness = witness;
            }
            Evidence::Doubtful => found.finding.effect = Effect::Unknown,
            Evidence::Inconclusive => {}
        }
    }

    /// Returns the questions from the root to the visit at `position`.
    fn route_to(&self, visits: &[QuestionVisit], position: usize) -> Vec<RouteStep<'a>> {
        let mut route = Vec::new();
        for visit in ancestry(visits, position) {
            if let Some(question) = self.question(visit.question) {
                let segment = visit.segment.clone();
                route.push(RouteStep { question, segment });
            }
        }
        route.reverse();
        route
    }

    fn question(&self, id: QuestionId) -> Option<SubsetQuestion<'a>> {
        let questions = self.questions.borrow();
        questions
            .get_index(id)
            .map(|(question, _)| question.clone())
    }

    /// Answers `root` and all the questions that it leads to, and returns the visits to them, the nearest first.
    fn visits_from(&self, root: QuestionId) -> Vec<QuestionVisit> {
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
        visits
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

    /// Whether `root` and all the questions that it leads to have no finding that is worse than `tolerated`.
    fn is_tolerable_throughout(&self, root: QuestionId, tolerated: Effect) -> bool {
        let mut reached: IndexSet<_, FxBuildHasher> = IndexSet::default();
        reached.insert(root);

        let mut current = 0;
        while let Some(&id) = reached.get_index(current) {
            let Some(answer) = self.answer(id) else {
                return false;
            };
            let mut findings = answer.findings.iter();
            if findings
                .any(|finding| finding.effect < tolerated && !finding.is_about_an_annotation())
            {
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

    fn holds_up_to(&self, question: SubsetQuestion<'a>, tolerated: Effect) -> bool {
        let root = self.register(question);
        let depth = self.nested_verdicts.get();
        if depth >= MAX_NESTED_VERDICTS {
            return false;
        }
        let Some(root) = root else {
            return true;
        };

        self.nested_verdicts.set(depth + 1);
        let holds = self.is_tolerable_throughout(root, tolerated);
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
