//! The helpers that templates can call. Their names are part of the interface: see `docs/templates.md`.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use bumpalo::Bump;
use serde::Serialize;
use serde_json::Value;

use super::TemplateValue;
use super::name_preview::{push_preview_of_definition, push_preview_of_fields};
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::{self, Hooks};
use crate::markdown::{highlight, summary};
use crate::model::Definition;
use crate::util::html::{push_escaped, push_text, push_with_code_spans};
use crate::util::text::shorten;

/// The most characters that `one_line` prints. The helper shows an example beside its field.
const ONE_LINE_LENGTH: usize = 120;

/// The block helpers, which the evaluator implements itself.
const BLOCK_HELPERS: [&str; 4] = ["if", "unless", "each", "with"];

const BUILT_IN_HELPERS: &[(&str, TemplateHelper)] = &[
    ("markdown", TemplateHelper::Html(write_markdown)),
    ("code_spans", TemplateHelper::Html(write_code_spans)),
    ("highlight", TemplateHelper::Html(write_highlighted)),
    ("one_line", TemplateHelper::Html(write_one_line)),
    ("first_sentence", TemplateHelper::Html(write_first_sentence)),
    ("path", TemplateHelper::Html(write_path)),
    ("url", TemplateHelper::Html(write_url)),
    ("label", TemplateHelper::Html(write_label)),
    ("name_preview", TemplateHelper::Html(write_name_preview)),
    ("asset", TemplateHelper::Value(asset)),
    ("navigation", TemplateHelper::Value(navigation)),
    ("choice_groups", TemplateHelper::Value(choice_groups)),
    ("sorted_responses", TemplateHelper::Value(sorted_responses)),
    ("number", TemplateHelper::Value(number)),
    ("json", TemplateHelper::Value(json)),
    ("lookup", TemplateHelper::Value(lookup)),
    ("log", TemplateHelper::Value(|_| TemplateValue::Null)),
    ("eq", TemplateHelper::Predicate(are_equal)),
    ("ne", TemplateHelper::Predicate(|call| !are_equal(call))),
    ("gt", TemplateHelper::Predicate(is_greater)),
    ("lt", TemplateHelper::Predicate(is_less)),
    ("and", TemplateHelper::Predicate(are_all_truthy)),
    ("or", TemplateHelper::Predicate(is_any_truthy)),
    ("not", TemplateHelper::Predicate(is_falsy)),
];

/// What helpers need from the site.
pub trait HelperEnvironment {
    /// Returns the label for `key` in the site's language.
    fn label<'l>(&'l self, key: &'l str) -> &'l str;
    /// Returns the path in the site of one of the theme's files.
    fn asset(&self, name: &str) -> Option<&str>;
    /// Returns the whole navigation as data.
    fn navigation(&self) -> Value;
    /// Returns the definition that is described at `url`, which starts from the site's root.
    fn definition_at(&self, url: &str) -> Option<&Definition>;
    /// Appends the Markdown `text` as HTML to `out`. `root` leads from the page to the site's root.
    fn push_markdown(&self, out: &mut String, text: &str, root: &str);
}

/// All that a helper receives when it is called.
pub struct HelperCall<'c, 'd> {
    pub arguments: &'c [TemplateValue<'d>],
    pub arena: &'d Bump,
    /// The relative URL from the page to the root of the site.
    pub root: &'d str,
    pub environment: &'d dyn HelperEnvironment,
}

/// A function that templates can call.
#[derive(Clone)]
pub enum TemplateHelper {
    /// A built-in helper that writes HTML, which is not escaped again.
    Html(fn(&HelperCall, &mut String)),
    /// A built-in helper that returns data, which is escaped like any other.
    Value(for<'d> fn(&HelperCall<'_, 'd>) -> TemplateValue<'d>),
    /// A built-in helper that returns true or false.
    Predicate(fn(&HelperCall) -> bool),
    /// A helper that a program has registered through the library, with its name.
    Registered(String, Arc<hooks::HelperFn>),
}

impl<'d> HelperCall<'_, 'd> {
    /// Returns the argument at `index`, or null if there are fewer.
    fn argument(&self, index: usize) -> TemplateValue<'d> {
        self.arguments
            .get(index)
            .copied()
            .unwrap_or(TemplateValue::Null)
    }

    /// Returns the argument at `index` as it would be printed.
    fn text(&self, index: usize) -> Cow<'d, str> {
        self.argument(index).to_text()
    }

    /// Copies a helper's result into the page's arena.
    fn allocate(&self, result: impl Serialize) -> TemplateValue<'d> {
        TemplateValue::of(&result, self.arena)
    }
}

impl TemplateHelper {
    /// Returns the names of all built-in helpers.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN_HELPERS
            .iter()
            .map(|(name, _)| *name)
            .chain(BLOCK_HELPERS)
    }

    /// Finds the helper called `name`. A registered helper replaces a built-in one.
    pub fn find(name: &str, hooks: &Hooks) -> Option<Self> {
        if let Some(helper) = hooks.helpers.get(name) {
            return Some(Self::Registered(name.to_owned(), Arc::clone(helper)));
        }

        BUILT_IN_HELPERS
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, helper)| helper.clone())
    }

    /// Calls the helper and returns its result as a value. Only a registered helper can fail.
    pub fn invoke<'d>(
        &self,
        call: &HelperCall<'_, 'd>,
    ) -> Result<TemplateValue<'d>, Box<Diagnostic>> {
        match self {
            Self::Value(function) => Ok(function(call)),
            Self::Predicate(test) => Ok(TemplateValue::from_bool(test(call))),
            Self::Html(write) => {
                let mut html = String::new();
                write(call, &mut html);
                Ok(call.allocate(html))
            }
            Self::Registered(name, function) => {
                let arguments: Vec<_> =
                    call.arguments.iter().map(|value| value.to_json()).collect();
                match function(&arguments) {
                    Ok(result) => Ok(call.allocate(result)),
                    Err(error) => {
                        let message = format!("the helper `{name}` failed: {error}");
                        Err(Diagnostic::error(Code::Template, message).into())
                    }
                }
            }
        }
    }
}

/// `{{markdown text}}` renders a description.
fn write_markdown(call: &HelperCall, out: &mut String) {
    call.environment
        .push_markdown(out, &call.text(0), call.root);
}

/// `{{code_spans text}}` renders a text in which only code spans are markup.
fn write_code_spans(call: &HelperCall, out: &mut String) {
    push_with_code_spans(out, &call.text(0));
}

/// `{{highlight code language}}` colours code, as JSON if no language is given.
fn write_highlighted(call: &HelperCall, out: &mut String) {
    let language = call.argument(1).as_text().unwrap_or("json");
    highlight::push(out, &call.text(0), language);
}

/// `{{one_line text}}` joins the lines of a text and shortens it.
fn write_one_line(call: &HelperCall, out: &mut String) {
    let text = call.text(0);
    if text.len() <= ONE_LINE_LENGTH && !text.contains('\n') {
        push_text(out, &text);
        return;
    }

    let lines: Vec<_> = text
        .lines()
        .take(ONE_LINE_LENGTH)
        .map(str::trim_start)
        .collect();
    push_text(out, &shorten(&lines.join(" "), ONE_LINE_LENGTH));
}

/// `{{first_sentence text}}` prints the summary of a Markdown text.
fn write_first_sentence(call: &HelperCall, out: &mut String) {
    push_text(out, &summary(&call.text(0)));
}

/// `{{path uri}}` marks the variables of a URI, and lets the line break between its segments.
fn write_path(call: &HelperCall, out: &mut String) {
    let path = call.text(0);
    let has_braces = path.contains('{');
    for (index, segment) in path.split('/').enumerate() {
        match index {
            0 => {}
            1 => out.push('/'),
            _ => out.push_str("<wbr>/"),
        }

        if segment.starts_with(':') && !has_braces {
            push_variable(out, segment);
            continue;
        }
        for piece in segment.split_inclusive('}') {
            match piece.find('{') {
                Some(open) if piece.ends_with('}') => {
                    push_text(out, &piece[..open]);
                    push_variable(out, &piece[open..]);
                }
                _ => push_text(out, piece),
            }
        }
    }
}

fn push_variable(out: &mut String, variable: &str) {
    out.push_str("<var>");
    push_text(out, variable);
    out.push_str("</var>");
}

/// `{{url path}}` turns a path from the site's root into a URL for the current page.
fn write_url(call: &HelperCall, out: &mut String) {
    push_escaped(out, call.root);
    push_escaped(out, &call.text(0));
}

/// `{{label key value}}` prints a label, with `value` in place of its `{}`.
fn write_label(call: &HelperCall, out: &mut String) {
    let key = call.text(0);
    let label = call.environment.label(&key);

    if call.arguments.len() > 1 {
        push_escaped(out, &label.replace("{}", &call.text(1)));
    } else {
        push_escaped(out, label);
    }
}

/// `{{name_preview fields}}` prints the first names of a list of fields. `{{name_preview ref unfolds}}`
/// prints those of the definition that a field links to.
fn write_name_preview(call: &HelperCall, out: &mut String) {
    match call.argument(0) {
        TemplateValue::List(fields) => push_preview_of_fields(out, fields),
        TemplateValue::Text(url) => {
            if let Some(definition) = call.environment.definition_at(url) {
                push_preview_of_definition(out, definition, &call.text(1));
            }
        }
        _ => {}
    }
}

/// `{{asset name}}` gives the URL of one of the theme's files, or null.
fn asset<'d>(call: &HelperCall<'_, 'd>) -> TemplateValue<'d> {
    match call.environment.asset(&call.text(0)) {
        Some(path) => call.allocate(format!("{}{path}", call.root)),
        None => TemplateValue::Null,
    }
}

/// `(navigation)` gives the whole navigation as data.
fn navigation<'d>(call: &HelperCall<'_, 'd>) -> TemplateValue<'d> {
    call.allocate(call.environment.navigation())
}

/// `(choice_groups field)` gives a field's `oneOf` and `anyOf` choices in the groups that the author
/// wrote, each as `{heading, choices}`.
fn choice_groups<'d>(call: &HelperCall<'_, 'd>) -> TemplateValue<'d> {
    let field = call.argument(0);

    let mut choices = Vec::new();
    for keyword in ["oneOf", "anyOf"] {
        if let TemplateValue::List(list) = field.member(keyword) {
            choices.extend_from_slice(list);
        }
    }
    choices.sort_by_key(group_number);

    let mut groups = Vec::new();
    for group in choices.chunk_by(|a, b| group_number(a) == group_number(b)) {
        let members = [
            ("heading", group[0].member("group_label")),
            (
                "choices",
                TemplateValue::List(call.arena.alloc_slice_copy(group)),
            ),
        ];
        groups.push(TemplateValue::Map(call.arena.alloc_slice_copy(&members)));
    }
    TemplateValue::List(call.arena.alloc_slice_copy(&groups))
}

fn group_number(choice: &TemplateValue) -> Option<u64> {
    let number = choice.member("group").as_number();
    number.map(|number| number as u64)
}

/// `(sorted_responses endpoint)` gives the responses by status, with the result of a job after the
/// usual success. If that success does not come first, it gets `is_usual`.
fn sorted_responses<'d>(call: &HelperCall<'_, 'd>) -> TemplateValue<'d> {
    let endpoint = call.argument(0);
    let TemplateValue::List([usual, others @ ..]) = endpoint.member("responses") else {
        return TemplateValue::List(&[]);
    };

    // The model has sorted the others by the text of their status, which puts `4XX` after `429`.
    let status = usual.member("status").to_text();
    let position = others.partition_point(|other| other.member("status").to_text() < status);
    let (before, after) = others.split_at(position);

    let mut sorted = before.to_vec();
    if before.is_empty() {
        sorted.push(*usual);
    } else {
        sorted.push(usual.with_members(&[("is_usual", TemplateValue::True)], call.arena));
    }
    let job_result = endpoint.member("job_result");
    if job_result.is_truthy() {
        sorted.push(job_result);
    }
    sorted.extend_from_slice(after);
    TemplateValue::List(call.arena.alloc_slice_copy(&sorted))
}

/// `{{number @index}}` counts from one instead of zero.
fn number<'d>(call: &HelperCall<'_, 'd>) -> TemplateValue<'d> {
    match call.argument(0).as_number() {
        Some(index) => call.allocate((index as u64).saturating_add(1)),
        None => TemplateValue::Null,
    }
}

/// `{{json value}}` gives a value as indented JSON.
fn json<'d>(call: &HelperCall<'_, 'd>) -> TemplateValue<'d> {
    call.allocate(hooks::pretty_json(&call.argument(0).to_json()))
}

/// `{{lookup value key}}` gives a member. As in handlebars.js, a value that JavaScript takes for
/// false is returned as it is.
fn lookup<'d>(call: &HelperCall<'_, 'd>) -> TemplateValue<'d> {
    let value = call.argument(0);
    if matches!(value, TemplateValue::List(_)) || value.is_truthy() {
        value.member(&call.text(1))
    } else {
        value
    }
}

/// Compares the first two arguments, if both are numbers.
fn compare_numbers(call: &HelperCall) -> Option<Ordering> {
    let left = call.argument(0).as_number()?;
    let right = call.argument(1).as_number()?;
    left.partial_cmp(&right)
}

/// Numbers are equal by their value, whatever digits they were written with.
fn are_equal(call: &HelperCall) -> bool {
    call.argument(0) == call.argument(1) || compare_numbers(call) == Some(Ordering::Equal)
}

fn is_greater(call: &HelperCall) -> bool {
    compare_numbers(call) == Some(Ordering::Greater)
}

fn is_less(call: &HelperCall) -> bool {
    compare_numbers(call) == Some(Ordering::Less)
}

fn are_all_truthy(call: &HelperCall) -> bool {
    call.arguments.iter().all(|value| value.is_truthy())
}

fn is_any_truthy(call: &HelperCall) -> bool {
    call.arguments.iter().any(|value| value.is_truthy())
}

fn is_falsy(call: &HelperCall) -> bool {
    !call.argument(0).is_truthy()
}
