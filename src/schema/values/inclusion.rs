//! Decides whether one pattern matches every string that another does.
//!
//! Both patterns become automata, which are fed the same bytes side by side, breadth first. If some
//! string ends where the inner pattern matches and the outer one does not, that string is the
//! shortest counterexample. If no new pair of states is left to visit, there is none.
//!
//! ```text
//! inner: b     outer: ^b
//!
//! "a"    neither matches
//! "b"    both match
//! "ab"   only the inner one matches, so the answer is No("ab")
//! ```

use indexmap::IndexMap;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input, MatchKind};

use super::ecma::{RegexUse, translate};

const MAX_STATE_PAIRS: usize = 20_000;
const MAX_NFA_BYTES: usize = 1 << 20;
const MAX_CACHE_BYTES: usize = 16 << 20;

/// Whether the outer pattern matches every string that the inner one does.
#[derive(Debug, PartialEq)]
pub enum Inclusion {
    Yes,
    /// Holds the shortest string that only the inner pattern matches.
    No(String),
    /// A pattern has a look-around or a back-reference, or the two are too large.
    Unknown,
}

impl Inclusion {
    pub fn of(inner: &str, outer: &str) -> Self {
        search(inner, outer).unwrap_or(Self::Unknown)
    }
}

/// A lazily built automaton that accepts the strings that hold a match of a pattern. Its methods
/// return `None` once it has grown too large.
struct Automaton {
    dfa: DFA,
    cache: Cache,
}

impl Automaton {
    fn new(pattern: &str) -> Option<Self> {
        let translated = translate(pattern, RegexUse::Match);
        let whole_string = format!(r"(?s:.*)(?:{translated})(?s:.*)\z");

        let config = DFA::config()
            .match_kind(MatchKind::All)
            // Clearing the cache would change the numbers of the states.
            .minimum_cache_clear_count(Some(0))
            .cache_capacity(MAX_CACHE_BYTES);
        let dfa = DFA::builder()
            .configure(config)
            .thompson(thompson::Config::new().nfa_size_limit(Some(MAX_NFA_BYTES)))
            .build(&whole_string)
            .ok()?;

        let cache = dfa.create_cache();
        Some(Self { dfa, cache })
    }

    fn start(&mut self) -> Option<LazyStateID> {
        let input = Input::new("").anchored(Anchored::Yes);
        self.dfa.start_state_forward(&mut self.cache, &input).ok()
    }

    fn next(&mut self, state: LazyStateID, byte: u8) -> Option<LazyStateID> {
        self.dfa.next_state(&mut self.cache, state, byte).ok()
    }

    /// Whether a string that ends in `state` is accepted.
    fn accepts(&mut self, state: LazyStateID) -> Option<bool> {
        let end = self.dfa.next_eoi_state(&mut self.cache, state).ok()?;
        Some(end.is_match())
    }
}

/// The pairs of an inner and an outer state, in the order in which they were reached.
type ReachedPairs = IndexMap<(LazyStateID, LazyStateID), Arrival>;

/// How a pair of states was first reached.
#[derive(Default)]
struct Arrival {
    /// The position of the pair before it.
    from: usize,
    byte: u8,
}

/// Returns `None` if the question cannot be decided within the limits.
fn search(inner: &str, outer: &str) -> Option<Inclusion> {
    let mut inner = Automaton::new(inner)?;
    let mut outer = Automaton::new(outer)?;

    let mut reached = ReachedPairs::new();
    reached.insert((inner.start()?, outer.start()?), Arrival::default());

    for position in 0..MAX_STATE_PAIRS {
        let Some((&(inner_state, outer_state), _)) = reached.get_index(position) else {
            return Some(Inclusion::Yes);
        };
        if inner.accepts(inner_state)? && !outer.accepts(outer_state)? {
            return string_leading_to(position, &reached).map(Inclusion::No);
        }

        for byte in bytes_by_readability() {
            let inner_next = inner.next(inner_state, byte)?;
            let outer_next = outer.next(outer_state, byte)?;
            if !inner_next.is_dead() {
                let arrival = Arrival {
                    from: position,
                    byte,
                };
                reached.entry((inner_next, outer_next)).or_insert(arrival);
            }
        }
    }
    None
}

/// Returns every byte, with the letters first, so that a counterexample is easy to read.
fn bytes_by_readability() -> impl Iterator<Item = u8> {
    (b'a'..=b'z').chain(b'!'..=u8::MAX).chain(0..b'!')
}

/// Returns the string that leads from the start to the pair at `position`.
fn string_leading_to(mut position: usize, reached: &ReachedPairs) -> Option<String> {
    let mut bytes = Vec::new();
    while position > 0 {
        let arrival = &reached[position];
        bytes.push(arrival.byte);
        position = arrival.from;
    }
    bytes.reverse();
    String::from_utf8(bytes).ok()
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
