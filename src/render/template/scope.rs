//! What an expression can see. Scopes borrow their data and each other, so entering one copies nothing.

use super::{Data, Start, Step, Template};

#[derive(Clone, Copy)]
pub struct Scope<'s, 'd> {
    pub value: Data<'d>,
    /// What `../` leads to.
    pub outer: Option<&'s Scope<'s, 'd>>,
    /// The names of `value` and of its key, from `as |item key|`.
    pub names: &'s [String],
    /// Set where a loop made this scope.
    pub turn: Option<Turn<'d>>,
}

#[derive(Clone, Copy)]
pub struct Turn<'s> {
    pub index: usize,
    pub is_last: bool,
    pub key: Option<&'s str>,
}

/// Steps, with the template that they are written in.
#[derive(Clone, Copy)]
pub struct Body<'s> {
    pub steps: &'s [Step],
    pub template: &'s Template,
}

/// The partials that templates define for each other while they run.
#[derive(Clone, Copy)]
pub struct Local<'s, 'd> {
    /// An inline partial's name, or `@partial-block`.
    pub name: &'d str,
    pub body: Body<'d>,
    pub outer: Option<&'s Local<'s, 'd>>,
}

impl<'s, 'd> Scope<'s, 'd> {
    pub fn root(value: Data<'d>) -> Self {
        Self { value, outer: None, names: &[], turn: None }
    }

    pub fn enter(&self, value: Data<'d>) -> Scope<'_, 'd> {
        Scope { outer: Some(self), ..Scope::root(value) }
    }

    fn chain(&self) -> impl Iterator<Item = &Scope<'s, 'd>> {
        std::iter::successors(Some(self), |scope| scope.outer)
    }

    pub fn path(&self, start: Start, steps: &[String]) -> Data<'d> {
        let (from, steps) = match (start, steps) {
            (Start::Parameter, [name, rest @ ..]) => match self.chain().find(|scope| scope.names.contains(name)) {
                Some(scope) if scope.names[0] != *name => return scope.loop_variable(0, "key"),
                scope => (scope, rest),
            },
            (Start::Scope(up), _) => (self.chain().nth(up), steps),
            _ => (self.chain().last(), steps),
        };
        steps.iter().fold(from.map_or(Data::Null, |scope| scope.value), |value, step| value.member(step))
    }

    pub fn loop_variable(&self, up: usize, name: &str) -> Data<'d> {
        self.chain().filter_map(|scope| scope.turn).nth(up).map_or(Data::Null, |turn| match name {
            "key" => turn.key.map_or(Data::Count(turn.index), Data::Text),
            "index" => Data::Count(turn.index),
            "first" => Data::Flag(turn.index == 0),
            "last" => Data::Flag(turn.is_last),
            _ => Data::Null,
        })
    }
}
