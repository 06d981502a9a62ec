//! Whether one pattern matches every string that another does. Both are walked as automata, side by side.

use indexmap::IndexMap;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::{Anchored, Input};

use super::ecma::{Purpose, translate};

const MOST_STATE_PAIRS: usize = 20_000;

#[derive(Debug, PartialEq)]
pub enum Inclusion {
    Yes,
    /// With the shortest string that only the first pattern matches.
    No(String),
    /// A pattern looks around or refers back, or the two are too large.
    Unknown,
}

impl Inclusion {
    pub fn of(inner: &str, outer: &str) -> Self {
        search(inner, outer).unwrap_or(Self::Unknown)
    }
}

/// It matches whole strings that hold a match of `pattern`.
fn automaton(pattern: &str) -> Option<DFA> {
    let whole = format!(
        r"(?s:.*)(?:{})(?s:.*)\z",
        translate(pattern, Purpose::Match)
    );
    // Clearing the cache would change the numbers of the states.
    let settings = DFA::config()
        .match_kind(regex_automata::MatchKind::All)
        .minimum_cache_clear_count(Some(0));
    let size = regex_automata::nfa::thompson::Config::new().nfa_size_limit(Some(1 << 20));
    DFA::builder()
        .configure(settings.cache_capacity(16 << 20))
        .thompson(size)
        .build(&whole)
        .ok()
}

fn search(inner: &str, outer: &str) -> Option<Inclusion> {
    let (inner, outer) = (automaton(inner)?, automaton(outer)?);
    let (mut of_inner, mut of_outer) = (inner.create_cache(), outer.create_cache());
    let input = Input::new("").anchored(Anchored::Yes);
    let start = (
        inner.start_state_forward(&mut of_inner, &input).ok()?,
        outer.start_state_forward(&mut of_outer, &input).ok()?,
    );
    // Each pair of states, with the pair and the byte that first led to it.
    let mut reached = IndexMap::from([(start, (0, 0))]);
    for at in 0..MOST_STATE_PAIRS {
        let Some((&(here, there), _)) = reached.get_index(at) else {
            return Some(Inclusion::Yes);
        };
        if inner.next_eoi_state(&mut of_inner, here).ok()?.is_match()
            && !outer.next_eoi_state(&mut of_outer, there).ok()?.is_match()
        {
            let steps =
                std::iter::successors(Some(at), |at| Some(reached[*at].0)).take_while(|at| *at > 0);
            let mut bytes: Vec<u8> = steps.map(|at| reached[at].1).collect();
            bytes.reverse();
            return String::from_utf8(bytes).ok().map(Inclusion::No);
        }
        // Letters come first, for a string that can be read.
        for byte in (b'a'..=b'z').chain(b'!'..=u8::MAX).chain(0..b'!') {
            let next = (
                inner.next_state(&mut of_inner, here, byte).ok()?,
                outer.next_state(&mut of_outer, there, byte).ok()?,
            );
            if !next.0.is_dead() {
                reached.entry(next).or_insert((at, byte));
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::Inclusion::{self, *};

    #[test]
    fn plain_patterns_are_decided() {
        assert_eq!(Inclusion::of(r"^\d{2}$", "^[0-9a-f]+$"), Yes);
        assert_eq!(Inclusion::of("", ".*"), Yes);
        assert_eq!(Inclusion::of("^[a-z0-9]+$", "^[a-z]+$"), No("0".into()));
        assert_eq!(Inclusion::of("b", "^b"), No("ab".into()));
        assert_eq!(Inclusion::of("^(?!x)a$", "^a$"), Unknown);
    }
}
