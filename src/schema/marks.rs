//! The keywords that schemas and links share: who may see them, and where they are in their life.

use crate::load::{Member, Node};

const PRIVATE: [&str; 5] = ["private", "hidden", "hideFromDocs", "cfPrivate", "cfHidden"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Visibility {
    #[default]
    Unmarked,
    /// A mark is off, which shows even a `__name`.
    Public,
    Private,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Marks<'a> {
    pub deprecated: bool,
    pub lifecycle: Lifecycle<'a>,
    pub visibility: Visibility,
    pub omit_from_example: bool,
    pub read_only: bool,
    pub write_only: bool,
    /// Draft-03's `required: true`.
    pub required: bool,
}

/// The object that holds a schema's or link's rarely used texts on its life cycle, read when asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lifecycle<'a>(Option<&'a Node>);

/// Text that says more than yes or no.
fn words(node: &Node) -> Option<&str> {
    node.as_str()
        .filter(|text| !text.is_empty() && node.as_switch().is_none())
}

impl<'a> Lifecycle<'a> {
    pub fn message(self) -> Option<&'a str> {
        let node = self.0?;
        ["deprecationMessage", "deprecated"]
            .iter()
            .find_map(|key| words(node.get(key)?))
    }

    /// Whether it says outright that it is not deprecated, whatever it extends.
    pub fn denies_deprecation(self) -> bool {
        self.0.and_then(|node| node.get("deprecated")?.as_switch()) == Some(false)
    }

    pub fn end_date(self) -> Option<&'a str> {
        words(self.0?.get("deactivate_on")?)
    }

    pub fn stability(self) -> Option<&'a str> {
        self.0?.text("stability")
    }
}

impl<'a> Marks<'a> {
    /// Reads a keyword of `holder`. False if it is no mark.
    pub(super) fn read(&mut self, holder: &'a Node, key: &str, value: &Node) -> bool {
        match key {
            "stability" => self.deprecated |= value.as_str() == Some("deprecated"),
            "deprecated" | "deprecationMessage" | "deactivate_on" => {
                self.deprecated |= value.as_switch().unwrap_or_else(|| words(value).is_some());
            }
            _ if PRIVATE.contains(&key) => {
                self.visibility = self.visibility.max(Visibility::of_mark(value));
                return true;
            }
            _ => return false,
        }
        self.lifecycle = Lifecycle(Some(holder));
        true
    }
}

impl Visibility {
    /// A mark that is neither on nor off hides: its author would rather lose a field than leak one.
    fn of_mark(value: &Node) -> Self {
        if value.as_switch() == Some(false) {
            Self::Public
        } else {
            Self::Private
        }
    }

    /// What the marks of a schema, link or response say.
    pub(super) fn of(node: &Node) -> Self {
        marks(node)
            .map(|mark| Self::of_mark(&mark.value))
            .max()
            .unwrap_or_default()
    }
}

pub(super) fn is_mark(key: &str) -> bool {
    PRIVATE.contains(&key)
}

fn marks(node: &Node) -> impl Iterator<Item = &Member> {
    node.members()
        .iter()
        .filter(|member| PRIVATE.contains(&&*member.key))
}

/// The marks of `node` that are neither on nor off.
pub(super) fn unclear_marks(node: &Node) -> impl Iterator<Item = &Member> {
    marks(node).filter(|mark| mark.value.as_switch().is_none())
}

/// Whether an object that need not be a schema is marked private. A member that only happens to be called `hidden` is no mark.
pub fn is_marked_data(node: &Node) -> bool {
    marks(node).any(|mark| {
        mark.value.scalar_text().is_some()
            && Visibility::of_mark(&mark.value) == Visibility::Private
    })
}

/// Whether anything in a schema that has not been read is marked private.
pub fn holds_a_private_mark(node: &Node) -> bool {
    let is_data = |member: &&Member| {
        matches!(
            &*member.key,
            "example" | "examples" | "default" | "const" | "enum"
        )
    };
    let members = node
        .members()
        .iter()
        .filter(|member| !is_data(member))
        .map(|member| &member.value);
    is_marked_data(node) || members.chain(node.items()).any(holds_a_private_mark)
}

/// By convention, a name with two leading underscores is private.
pub fn is_private_name(name: &str) -> bool {
    name.starts_with("__")
}

/// False only if nothing in `node` can be private. Most projects are such, and need no further search.
pub(super) fn may_hold_private_parts(node: &Node) -> bool {
    let is_suspect =
        |member: &Member| is_private_name(&member.key) || may_hold_private_parts(&member.value);
    node.as_str().is_some_and(|text| text.contains("__"))
        || Visibility::of(node) == Visibility::Private
        || node.members().iter().any(is_suspect)
        || node.items().iter().any(may_hold_private_parts)
}
