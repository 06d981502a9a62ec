//! The helpers that templates may call. Their names are part of the interface: `docs/templates.md`.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use bumpalo::Bump;
use serde_json::Value;

use super::Data;
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::{self, Hooks};
use crate::markdown::highlight;
use crate::util::html::{push_escaped, push_text, push_with_code_spans};
use crate::util::text::shorten;

/// Characters of an example that stand beside a field.
const SHORT_EXAMPLE: usize = 120;

/// What helpers need to know of the site.
pub trait Environment {
    fn label<'l>(&'l self, key: &'l str) -> &'l str;
    /// The path in the site of one of the theme's files.
    fn asset(&self, name: &str) -> Option<&str>;
    fn navigation(&self) -> Value;
    fn push_markdown(&self, out: &mut String, text: &str, root: &str);
}

pub struct Call<'c, 'd> {
    pub arguments: &'c [Data<'d>],
    pub arena: &'d Bump,
    pub root: &'d str,
    pub environment: &'d dyn Environment,
}

#[derive(Clone)]
pub enum Helper {
    /// Writes HTML, which is not escaped again.
    Html(fn(&Call, &mut String)),
    /// Gives data, which is escaped like any other.
    Data(for<'d> fn(&Call<'_, 'd>) -> Data<'d>),
    Registered(String, Arc<hooks::Helper>),
}

const BUILT_IN: &[(&str, Helper)] = &[
    (
        "markdown",
        Helper::Html(|call, out| {
            call.environment
                .push_markdown(out, &call.text(0), call.root)
        }),
    ),
    (
        "code_spans",
        Helper::Html(|call, out| push_with_code_spans(out, &call.text(0))),
    ),
    (
        "highlight",
        Helper::Html(|call, out| {
            highlight::push(
                out,
                &call.text(0),
                call.value(1).as_text().unwrap_or("json"),
            )
        }),
    ),
    (
        "one_line",
        Helper::Html(|call, out| push_one_line(out, &call.text(0))),
    ),
    (
        "first_sentence",
        Helper::Html(|call, out| push_text(out, &crate::markdown::summary(&call.text(0)))),
    ),
    (
        "path",
        Helper::Html(|call, out| push_path(out, &call.text(0))),
    ),
    (
        "url",
        Helper::Html(|call, out| {
            [call.root, &call.text(0)]
                .iter()
                .for_each(|part| push_escaped(out, part))
        }),
    ),
    ("label", Helper::Html(push_label)),
    (
        "asset",
        Helper::Data(|call| {
            call.keep(
                call.environment
                    .asset(&call.text(0))
                    .map(|path| format!("{}{path}", call.root)),
            )
        }),
    ),
    (
        "navigation",
        Helper::Data(|call| call.keep(call.environment.navigation())),
    ),
    ("choice_groups", Helper::Data(choice_groups)),
    (
        "number",
        Helper::Data(|call| call.keep(call.value(0).as_number().map(|index| index as u64 + 1))),
    ),
    (
        "json",
        Helper::Data(|call| call.keep(hooks::pretty(&call.value(0).to_value()))),
    ),
    ("lookup", Helper::Data(lookup)),
    ("log", Helper::Data(|_| Data::Null)),
    ("eq", Helper::Data(|call| Data::flag(call.are_equal()))),
    ("ne", Helper::Data(|call| Data::flag(!call.are_equal()))),
    (
        "gt",
        Helper::Data(|call| Data::flag(call.order() == Some(Ordering::Greater))),
    ),
    (
        "lt",
        Helper::Data(|call| Data::flag(call.order() == Some(Ordering::Less))),
    ),
    (
        "and",
        Helper::Data(|call| Data::flag(call.arguments.iter().all(|value| value.is_true(false)))),
    ),
    (
        "or",
        Helper::Data(|call| Data::flag(call.arguments.iter().any(|value| value.is_true(false)))),
    ),
    (
        "not",
        Helper::Data(|call| Data::flag(!call.value(0).is_true(false))),
    ),
];

impl<'d> Call<'_, 'd> {
    fn value(&self, position: usize) -> Data<'d> {
        self.arguments.get(position).copied().unwrap_or(Data::Null)
    }

    fn text(&self, position: usize) -> Cow<'d, str> {
        self.value(position).printed()
    }

    fn keep(&self, result: impl serde::Serialize) -> Data<'d> {
        Data::of(&result, self.arena)
    }

    fn order(&self) -> Option<Ordering> {
        self.value(0)
            .as_number()?
            .partial_cmp(&self.value(1).as_number()?)
    }

    fn are_equal(&self) -> bool {
        self.value(0) == self.value(1) || self.order() == Some(Ordering::Equal)
    }
}

impl Helper {
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN
            .iter()
            .map(|(name, _)| *name)
            .chain(["if", "unless", "each", "with"])
    }

    pub fn named(name: &str, hooks: &Hooks) -> Option<Self> {
        let registered = hooks
            .helpers
            .get(name)
            .map(|helper| Self::Registered(name.to_owned(), Arc::clone(helper)));
        registered.or_else(|| {
            BUILT_IN
                .iter()
                .find(|(known, _)| *known == name)
                .map(|(_, helper)| helper.clone())
        })
    }

    pub fn value<'d>(&self, call: &Call<'_, 'd>) -> Result<Data<'d>, Box<Diagnostic>> {
        match self {
            Self::Data(give) => Ok(give(call)),
            Self::Html(write) => {
                let mut html = String::new();
                write(call, &mut html);
                Ok(call.keep(html))
            }
            Self::Registered(name, helper) => {
                let arguments: Vec<_> = call
                    .arguments
                    .iter()
                    .map(|value| value.to_value())
                    .collect();
                let failed = |error| {
                    Diagnostic::error(
                        Code::Template,
                        format!("the helper `{name}` failed: {error}"),
                    )
                };
                Ok(call.keep(helper(&arguments).map_err(failed)?))
            }
        }
    }
}

fn lookup<'d>(call: &Call<'_, 'd>) -> Data<'d> {
    match call.value(0) {
        list @ Data::List(_) => list.member(&call.text(1)),
        value if value.is_true(false) => value.member(&call.text(1)),
        nothing => nothing,
    }
}

/// A field's `oneOf` and `anyOf` as the groups that the author wrote, each as `{heading, choices}`.
fn choice_groups<'d>(call: &Call<'_, 'd>) -> Data<'d> {
    let list = |key| {
        if let Data::List(choices) = call.value(0).member(key) {
            choices
        } else {
            &[]
        }
    };
    let number = |choice: &Data| {
        choice
            .member("group")
            .as_number()
            .map(|number| number as u64)
    };
    let mut choices = [list("oneOf"), list("anyOf")].concat();
    choices.sort_by_key(number);
    let group = |choices: &[Data<'d>]| {
        let members = [
            ("heading", choices[0].member("group_label")),
            ("choices", Data::List(call.arena.alloc_slice_copy(choices))),
        ];
        Data::Map(call.arena.alloc_slice_copy(&members))
    };
    let groups: Vec<_> = choices
        .chunk_by(|a, b| number(a) == number(b))
        .map(group)
        .collect();
    Data::List(call.arena.alloc_slice_copy(&groups))
}

/// The second argument stands for the label's `{}`.
fn push_label(call: &Call, out: &mut String) {
    let key = call.text(0);
    let label = call.environment.label(&key);
    if call.arguments.len() > 1 {
        push_escaped(out, &label.replace("{}", &call.text(1)))
    } else {
        push_escaped(out, label)
    }
}

fn push_one_line(out: &mut String, text: &str) {
    if text.len() <= SHORT_EXAMPLE && !text.contains('\n') {
        return push_text(out, text);
    }
    let lines: Vec<_> = text
        .lines()
        .take(SHORT_EXAMPLE)
        .map(str::trim_start)
        .collect();
    push_text(out, &shorten(&lines.join(" "), SHORT_EXAMPLE));
}

/// A `uri` with its variables marked, and a chance to break the line before each segment.
fn push_path(out: &mut String, uri: &str) {
    for (position, segment) in uri.split('/').enumerate() {
        let (open, close) = if segment.starts_with(':') {
            ("<var>", "</var>")
        } else {
            ("", "")
        };
        out.extend([["", "/", "<wbr>/"][position.min(2)], open]);
        push_text(out, segment);
        *out += close;
    }
}
