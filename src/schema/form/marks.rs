//! The keywords that schemas and links share: who may see them, and whether they are deprecated.

use crate::load::{Member, Node};

/// The keywords that make something private. Each is called a privacy mark.
pub const PRIVACY_MARKS: [&str; 8] = [
    "private",
    "hidden",
    "hideFromDocs",
    "cfPrivate",
    "cfHidden",
    "x-internal",
    "x-private",
    "x-hidden",
];

/// What the privacy marks of something say. Among several marks, the greatest value wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Visibility {
    #[default]
    Unmarked,
    /// A mark is off, as in `private: false`, which shows even a `__name`.
    Public,
    Private,
}

impl Visibility {
    /// Returns what the marks of a schema, link or response say.
    pub(in crate::schema) fn of(node: &Node) -> Self {
        privacy_marks(node)
            .map(|mark| Self::of_mark(&mark.value))
            .max()
            .unwrap_or_default()
    }

    /// A mark that is neither on nor off hides: its author would rather lose a field than leak one.
    fn of_mark(value: &Node) -> Self {
        if value.as_lenient_bool() == Some(false) {
            Self::Public
        } else {
            Self::Private
        }
    }
}

/// What a schema's `readOnly` says. [`MessageFields`](crate::schema::MessageFields) decides what
/// that means for a request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ReadOnly {
    #[default]
    Unstated,
    /// A client may send the value, whatever the schemas say that this one refers to.
    No,
    /// A client sends the value only where a link asks for it.
    Yes,
    /// A client never sends the value, as `readOnly` means in an OpenAPI document.
    Always,
}

impl ReadOnly {
    pub fn is_on(self) -> bool {
        matches!(self, Self::Yes | Self::Always)
    }

    pub(in crate::schema) fn stated(is_read_only: bool) -> Self {
        if is_read_only { Self::Yes } else { Self::No }
    }
}

/// The flags of a schema or link.
#[derive(Clone, Copy, Debug, Default)]
pub struct Marks<'a> {
    pub deprecated: bool,
    pub lifecycle: LifecycleKeywords<'a>,
    pub visibility: Visibility,
    /// `cfOmitFromExample`.
    pub omit_from_example: bool,
    pub read_only: ReadOnly,
    pub write_only: bool,
    /// Draft-03's `required: true`.
    pub required: bool,
}

impl<'a> Marks<'a> {
    /// Reads a keyword of `holder` if it is about privacy or deprecation. Returns whether it is.
    pub(in crate::schema) fn read(&mut self, holder: &'a Node, key: &str, value: &Node) -> bool {
        match key {
            "stability" => {
                self.deprecated |= value.as_str() == Some("deprecated");
                self.lifecycle = LifecycleKeywords(Some(holder));
            }
            "deprecated" | "deprecationMessage" | "deactivate_on" => {
                self.deprecated |=
                    value.as_lenient_bool() == Some(true) || free_text(value).is_some();
                self.lifecycle = LifecycleKeywords(Some(holder));
            }
            _ if is_privacy_mark(key) => {
                self.visibility = self.visibility.max(Visibility::of_mark(value));
            }
            _ => return false,
        }
        true
    }
}

/// The texts on the deprecation and stability of a schema or link. They are rare, so this only
/// keeps the object that holds them, and reads each when it is asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct LifecycleKeywords<'a>(Option<&'a Node>);

impl<'a> LifecycleKeywords<'a> {
    fn get(self, key: &str) -> Option<&'a Node> {
        self.0?.get(key)
    }

    fn free_text(self, key: &str) -> Option<&'a str> {
        self.get(key).and_then(free_text)
    }

    /// Returns what the author tells readers about the deprecation.
    pub fn message(self) -> Option<&'a str> {
        self.free_text("deprecationMessage")
            .or_else(|| self.free_text("deprecated"))
    }

    /// Whether the author wrote `deprecated: false`, which overrides what the schema extends.
    pub fn denies_deprecation(self) -> bool {
        self.get("deprecated").and_then(Node::as_lenient_bool) == Some(false)
    }

    pub fn end_date(self) -> Option<&'a str> {
        self.free_text("deactivate_on")
    }

    pub fn stability(self) -> Option<&'a str> {
        self.get("stability").and_then(Node::as_str)
    }
}

/// Returns the text of a string that says more than yes or no.
fn free_text(node: &Node) -> Option<&str> {
    let text = node.as_str()?;
    if text.is_empty() || node.as_lenient_bool().is_some() {
        return None;
    }
    Some(text)
}

/// Whether `key` is one of the keywords that say more about a deprecation, or about stability.
pub fn is_lifecycle_mark(key: &str) -> bool {
    matches!(key, "stability" | "deprecationMessage" | "deactivate_on")
}

pub fn is_privacy_mark(key: &str) -> bool {
    PRIVACY_MARKS.contains(&key)
}

fn privacy_marks(node: &Node) -> impl Iterator<Item = &Member> {
    node.members()
        .iter()
        .filter(|member| is_privacy_mark(&member.key))
}

/// Returns the privacy marks of `node` that are neither on nor off.
pub fn unclear_marks(node: &Node) -> impl Iterator<Item = &Member> {
    privacy_marks(node).filter(|mark| mark.value.as_lenient_bool().is_none())
}

/// Whether an object that need not be a schema is marked private. Only a scalar counts, because a
/// member that merely happens to be called `hidden` is no mark.
pub fn is_marked_data(node: &Node) -> bool {
    privacy_marks(node).any(|mark| {
        let is_scalar = mark.value.scalar_text().is_some();
        is_scalar && Visibility::of_mark(&mark.value) == Visibility::Private
    })
}

/// Whether the value of the keyword `key` is an instance, in which keywords mean nothing.
pub fn holds_instance_data(key: &str) -> bool {
    matches!(key, "example" | "examples" | "default" | "const" | "enum")
}

/// Whether anything in a schema that has not been read is marked private.
pub fn holds_a_private_mark(node: &Node) -> bool {
    if is_marked_data(node) {
        return true;
    }
    for member in node.members() {
        if !holds_instance_data(&member.key) && holds_a_private_mark(&member.value) {
            return true;
        }
    }
    node.items().iter().any(holds_a_private_mark)
}

/// Whether anything in `node` has one of the marks that start with `x-`. Unlike `private` and
/// `hidden`, these are no words that the data of an example is likely to have.
pub fn holds_an_extension_mark(node: &Node) -> bool {
    for member in node.members() {
        let is_mark = member.key.starts_with("x-")
            && is_privacy_mark(&member.key)
            && member.value.scalar_text().is_some()
            && Visibility::of_mark(&member.value) == Visibility::Private;
        if is_mark || holds_an_extension_mark(&member.value) {
            return true;
        }
    }
    node.items().iter().any(holds_an_extension_mark)
}

/// By convention, a name with two leading underscores is private in a hyper-schema.
pub fn is_private_name(name: &str) -> bool {
    name.starts_with("__")
}

/// Returns false only if nothing in `node` can be private. That is so in most projects, which then
/// need no further search.
pub fn may_hold_private_parts(node: &Node) -> bool {
    if let Some(text) = node.as_str() {
        return text.contains("__");
    }
    if Visibility::of(node) == Visibility::Private {
        return true;
    }
    for member in node.members() {
        if is_private_name(&member.key) || may_hold_private_parts(&member.value) {
            return true;
        }
    }
    node.items().iter().any(may_hold_private_parts)
}
