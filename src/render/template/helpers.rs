//! The helpers that templates may call. Their names are part of the interface: `docs/templates.md`.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use serde_json::Value;

use super::scope::{is_true, member, printed};
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::{self, Hooks};
use crate::render::highlight;
use crate::render::html::{push_escaped, push_text, push_with_code_spans};
use crate::text::shorten;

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

pub struct Call<'c> {
    pub arguments: &'c [Cow<'c, Value>],
    pub root: &'c str,
    pub environment: &'c dyn Environment,
}

#[derive(Clone)]
pub enum Helper {
    /// Writes HTML, which is not escaped again.
    Html(fn(&Call, &mut String)),
    /// Gives data, which is escaped like any other.
    Data(fn(&Call) -> Value),
    Registered(String, Arc<hooks::Helper>),
}

const BUILT_IN: &[(&str, Helper)] = &[
    ("markdown", Helper::Html(|call, out| call.environment.push_markdown(out, &call.text(0), call.root))),
    ("code_spans", Helper::Html(|call, out| push_with_code_spans(out, &call.text(0)))),
    ("highlight", Helper::Html(|call, out| highlight::push(out, &call.text(0), call.value(1).as_str().unwrap_or("json")))),
    ("one_line", Helper::Html(|call, out| push_one_line(out, &call.text(0)))),
    ("path", Helper::Html(|call, out| push_path(out, &call.text(0)))),
    ("url", Helper::Html(|call, out| [call.root, &call.text(0)].iter().for_each(|part| push_escaped(out, part)))),
    ("label", Helper::Html(push_label)),
    ("asset", Helper::Data(|call| call.environment.asset(&call.text(0)).map(|path| format!("{}{path}", call.root)).into())),
    ("navigation", Helper::Data(|call| call.environment.navigation())),
    ("json", Helper::Data(|call| hooks::pretty(call.value(0)).into())),
    ("lookup", Helper::Data(|call| member(call.value(0), &call.text(1)).into_owned())),
    ("log", Helper::Data(|_| Value::Null)),
    ("eq", Helper::Data(|call| (call.value(0) == call.value(1)).into())),
    ("ne", Helper::Data(|call| (call.value(0) != call.value(1)).into())),
    ("gt", Helper::Data(|call| (call.order() == Some(Ordering::Greater)).into())),
    ("lt", Helper::Data(|call| (call.order() == Some(Ordering::Less)).into())),
    ("and", Helper::Data(|call| call.arguments.iter().all(|value| is_true(value, false)).into())),
    ("or", Helper::Data(|call| call.arguments.iter().any(|value| is_true(value, false)).into())),
    ("not", Helper::Data(|call| (!is_true(call.value(0), false)).into())),
];

impl Call<'_> {
    fn value(&self, position: usize) -> &Value {
        self.arguments.get(position).map_or(&Value::Null, |value| value)
    }

    fn text(&self, position: usize) -> Cow<'_, str> {
        printed(self.value(position))
    }

    fn order(&self) -> Option<Ordering> {
        self.value(0).as_f64()?.partial_cmp(&self.value(1).as_f64()?)
    }
}

impl Helper {
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name).chain(["if", "unless", "each", "with"])
    }

    pub fn named(name: &str, hooks: &Hooks) -> Option<Self> {
        let registered = hooks.helpers.get(name).map(|helper| Self::Registered(name.to_owned(), Arc::clone(helper)));
        registered.or_else(|| BUILT_IN.iter().find(|(known, _)| *known == name).map(|(_, helper)| helper.clone()))
    }

    pub fn value(&self, call: &Call) -> Result<Value, Diagnostic> {
        match self {
            Self::Data(give) => Ok(give(call)),
            Self::Html(write) => {
                let mut html = String::new();
                write(call, &mut html);
                Ok(html.into())
            }
            Self::Registered(name, helper) => {
                let arguments: Vec<_> = call.arguments.iter().map(|value| (**value).clone()).collect();
                helper(&arguments).map_err(|error| Diagnostic::error(Code::Template, format!("the helper `{name}` failed: {error}")))
            }
        }
    }
}

/// The second argument stands for the label's `{}`.
fn push_label(call: &Call, out: &mut String) {
    let key = call.text(0);
    let label = call.environment.label(&key);
    if call.arguments.len() > 1 { push_escaped(out, &label.replace("{}", &call.text(1))) } else { push_escaped(out, label) }
}

fn push_one_line(out: &mut String, text: &str) {
    if text.len() <= SHORT_EXAMPLE && !text.contains('\n') {
        return push_text(out, text);
    }
    let lines: Vec<_> = text.lines().take(SHORT_EXAMPLE).map(str::trim_start).collect();
    push_text(out, &shorten(&lines.join(" "), SHORT_EXAMPLE));
}

/// A `uri` with its variables marked, and a chance to break the line before each segment.
fn push_path(out: &mut String, uri: &str) {
    for (position, segment) in uri.split('/').enumerate() {
        let (open, close) = if segment.starts_with(':') { ("<var>", "</var>") } else { ("", "") };
        out.extend([["", "/", "<wbr>/"][position.min(2)], open]);
        push_text(out, segment);
        *out += close;
    }
}
