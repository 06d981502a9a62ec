//! The helpers that templates may call. Their names are part of the interface: `docs/templates.md`.

use handlebars::{
    Context, Handlebars, Helper, HelperDef, HelperResult, Output, RenderContext, RenderError, RenderErrorReason,
    ScopedJson,
};
use serde_json::Value;

use super::context::Surroundings;
use super::html::{escape, push_text, push_with_code_spans};
use super::{dialect, highlight, markdown, partial};
use crate::hooks::Hooks;
use crate::text::shorten;

pub const LABEL: &str = "label";
/// Characters of an example that stand beside a field.
const SHORT_EXAMPLE: usize = 120;

/// A helper's arguments, and the way from its page to the root of the site.
struct Call<'c> {
    helper: &'c Helper<'c>,
    context: &'c Context,
}

impl Call<'_> {
    fn value(&self, position: usize) -> &Value {
        self.helper.param(position).map_or(&Value::Null, |parameter| parameter.value())
    }

    fn text(&self, position: usize) -> &str {
        self.value(position).as_str().unwrap_or_default()
    }

    fn root(&self) -> &str {
        self.context.data()["page"]["root"].as_str().unwrap_or_default()
    }
}

/// Writes HTML, which is not escaped again.
struct Html<F>(F);

impl<F: Fn(&Call, &mut String)> HelperDef for Html<F> {
    fn call_inner<'reg: 'rc, 'rc>(
        &self,
        helper: &Helper<'rc>,
        _: &'reg Handlebars<'reg>,
        context: &'rc Context,
        _: &mut RenderContext<'reg, 'rc>,
    ) -> Result<ScopedJson<'rc>, RenderError> {
        Ok(ScopedJson::Derived(self.html(helper, context).into()))
    }

    fn call<'reg: 'rc, 'rc>(
        &self,
        helper: &Helper<'rc>,
        _: &'reg Handlebars<'reg>,
        context: &'rc Context,
        _: &mut RenderContext<'reg, 'rc>,
        out: &mut dyn Output,
    ) -> HelperResult {
        Ok(out.write(&self.html(helper, context))?)
    }
}

impl<F: Fn(&Call, &mut String)> Html<F> {
    fn html(&self, helper: &Helper, context: &Context) -> String {
        let call = Call { helper, context };
        let mut html = String::with_capacity(call.text(0).len() * 2 + 16);
        self.0(&call, &mut html);
        html
    }
}

/// Gives data, which is escaped like any other.
struct Data<F>(F);

impl<F: Fn(&Call) -> Result<Value, RenderError>> HelperDef for Data<F> {
    fn call_inner<'reg: 'rc, 'rc>(
        &self,
        helper: &Helper<'rc>,
        _: &'reg Handlebars<'reg>,
        context: &'rc Context,
        _: &mut RenderContext<'reg, 'rc>,
    ) -> Result<ScopedJson<'rc>, RenderError> {
        self.0(&Call { helper, context }).map(ScopedJson::Derived)
    }
}

/// A value as JavaScript prints it.
fn printed(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(printed).collect::<Vec<_>>().join(","),
        Value::Object(_) => "[object Object]".to_owned(),
        other => other.to_string(),
    }
}

pub fn register<'r>(registry: &mut Handlebars<'r>, around: &'r Surroundings<'r>, hooks: &'r Hooks) {
    let mut html = |name: &str, write: Box<dyn Fn(&Call, &mut String) + Send + Sync + 'r>| {
        registry.register_helper(name, Box::new(Html(write)))
    };
    html("markdown", Box::new(|call, out| markdown::push_description(out, call.text(0), call.root(), around.links)));
    html("code_spans", Box::new(|call, out| push_with_code_spans(out, call.text(0))));
    html(
        "highlight",
        Box::new(|call, out| highlight::push(out, call.text(0), call.value(1).as_str().unwrap_or("json"))),
    );
    html("url", Box::new(|call, out| *out += &escape(&format!("{}{}", call.root(), call.text(0)))));
    html(
        "one_line",
        Box::new(|call, out| {
            let lines: Vec<_> = call.text(0).lines().take(SHORT_EXAMPLE).map(str::trim_start).collect();
            push_text(out, &shorten(&lines.join(" "), SHORT_EXAMPLE));
        }),
    );
    html("path", Box::new(|call, out| push_uri(out, call.text(0))));
    let mut data = |name: &str, give: Box<dyn Fn(&Call) -> Result<Value, RenderError> + Send + Sync + 'r>| {
        registry.register_helper(name, Box::new(Data(give)))
    };
    data(LABEL, Box::new(|call| Ok(around.labels.get(call.text(0)).replace("{}", call.text(1)).into())));
    data(
        "asset",
        Box::new(|call| Ok(around.assets.others.get(call.text(0)).map(|path| format!("{}{path}", call.root())).into())),
    );
    data("json", Box::new(|call| Ok(crate::hooks::pretty(call.value(0)).into())));
    data("navigation", Box::new(|_| Ok(around.nav.outline())));
    data(dialect::VALUE, Box::new(|call| Ok(printed(call.value(0)).into())));
    data(
        dialect::LENGTH,
        Box::new(|call| {
            Ok(match call.value(0) {
                Value::Array(items) => items.len().into(),
                Value::String(text) => text.encode_utf16().count().into(),
                other => other["length"].clone(),
            })
        }),
    );
    for (name, helper) in &hooks.helpers {
        data(
            name,
            Box::new(move |call| {
                let arguments: Vec<_> =
                    call.helper.params().iter().map(|parameter| parameter.value().clone()).collect();
                helper(&arguments)
                    .map_err(|error| RenderErrorReason::Other(format!("the helper `{name}` failed: {error}")).into())
            }),
        );
    }
    registry.register_helper(dialect::PARTIAL, Box::new(partial::Partial));
    registry.register_helper(dialect::GUARD, Box::new(partial::Guard));
    registry.register_helper(dialect::SECTION, Box::new(partial::Section));
}

/// A `uri` with its variables marked, and a chance to break the line before each segment.
fn push_uri(out: &mut String, uri: &str) {
    for (position, segment) in uri.split('/').enumerate() {
        let (open, close) = if segment.starts_with(':') { ("<var>", "</var>") } else { ("", "") };
        *out += match position {
            0 => "",
            1 => "/",
            _ => "<wbr>/",
        };
        *out += open;
        push_text(out, segment);
        *out += close;
    }
}
