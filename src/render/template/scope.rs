//! What an expression can see. Scopes borrow their data and each other, so entering one copies nothing.

use super::{Data, Start, Step, Template};

#[derive(Clone, Copy)]
pub struct Scope<'s, 'd> {
    pub value: Data<'d>,
    /// The scope that this one was entered from.
    pub outer: Option<&'s Scope<'s, 'd>>,
    /// For the content of a partial block, the scope of its tag: `../` and blocks' parameters go on there.
    pub written_in: Option<&'s Scope<'s, 'd>>,
    /// False where a block has entered the very value that it stood in, which `../` does not count.
    pub is_a_level: bool,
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
    /// For `@partial-block`, the scope of its tag.
    pub written_in: Option<&'s Scope<'s, 'd>>,
    pub outer: Option<&'s Local<'s, 'd>>,
}

impl<'s, 'd> Local<'s, 'd> {
    pub fn find(innermost: Option<&'s Self>, name: &str) -> Option<&'s Self> {
        std::iter::successors(innermost, |local| local.outer).find(|local| local.name == name)
    }
}

impl<'s, 'd> Scope<'s, 'd> {
    pub fn root(value: Data<'d>) -> Self {
        Self {
            value,
            outer: None,
            written_in: None,
            is_a_level: true,
            names: &[],
            turn: None,
        }
    }

    pub fn enter(&self, value: Data<'d>) -> Scope<'_, 'd> {
        Scope {
            outer: Some(self),
            ..Scope::root(value)
        }
    }

    fn chain(&self) -> impl Iterator<Item = &Scope<'s, 'd>> {
        std::iter::successors(Some(self), |scope| scope.outer)
    }

    /// The scopes around this one as the template's text has them.
    fn written_chain(&self) -> impl Iterator<Item = &Scope<'s, 'd>> {
        std::iter::successors(Some(self), |scope| scope.written_in.or(scope.outer))
    }

    /// The value that is `up` levels out.
    pub fn level(&self, up: usize) -> Option<Data<'d>> {
        self.written_chain()
            .filter(|scope| scope.is_a_level)
            .nth(up)
            .map(|scope| scope.value)
    }

    #[inline]
    pub fn path(&self, start: Start, steps: &[String]) -> Data<'d> {
        match start {
            Start::Scope(0) => self.value.at(steps),
            Start::Scope(up) => self.level(up).map_or(Data::Null, |value| value.at(steps)),
            Start::Parameter => steps
                .split_first()
                .map_or(Data::Null, |(name, rest)| self.parameter(name).at(rest)),
            Start::Root => self.chain().last().unwrap_or(self).value.at(steps),
        }
    }

    /// The item or the key that `as |item key|` calls `name`.
    fn parameter(&self, name: &String) -> Data<'d> {
        match self
            .written_chain()
            .find(|scope| scope.names.contains(name))
        {
            Some(scope) if scope.names[0] == *name => scope.value,
            Some(scope) if scope.turn.is_some() => scope.loop_variable(0, "key"),
            _ => Data::Null,
        }
    }

    pub fn loop_variable(&self, up: usize, name: &str) -> Data<'d> {
        self.chain()
            .filter_map(|scope| scope.turn)
            .nth(up)
            .map_or(Data::Null, |turn| match name {
                "key" => turn.key.map_or(Data::Count(turn.index), Data::Text),
                "index" => Data::Count(turn.index),
                "first" => Data::flag(turn.index == 0),
                "last" => Data::flag(turn.is_last),
                _ => Data::Null,
            })
    }
}
