//! The places where a program can change how the site is made.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

/// Why a template engine or a helper failed.
pub type HookError = Box<dyn std::error::Error + Send + Sync>;

/// Renders pages in place of Handlebars. Pages are rendered on several threads at once.
pub trait TemplateEngine: Send + Sync {
    /// The text of the file `page`, such as `index.html`, from the context that a Handlebars template would get.
    fn render(&self, page: &str, context: &Value) -> Result<String, HookError>;
}

impl<F: Fn(&str, &Value) -> Result<String, HookError> + Send + Sync> TemplateEngine for F {
    fn render(&self, page: &str, context: &Value) -> Result<String, HookError> {
        self(page, context)
    }
}

/// One of the configured `attribute_parameters`, asked of one field.
pub struct FieldAttribute<'a> {
    pub(crate) name: &'a str,
    pub(crate) field: &'a str,
    pub(crate) keyword: &'a dyn Fn(&str) -> Option<Value>,
}

impl FieldAttribute<'_> {
    /// The attribute that is asked for.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The name of the field.
    pub fn field(&self) -> &str {
        self.field
    }

    /// Any keyword of the field's schema, through `$ref` and `allOf`.
    pub fn keyword(&self, name: &str) -> Option<Value> {
        (self.keyword)(name)
    }
}

pub(crate) type FormatExample = dyn Fn(&Value) -> String + Send + Sync;
pub(crate) type AttributeValue = dyn Fn(&FieldAttribute) -> Option<Value> + Send + Sync;
pub(crate) type Helper = dyn Fn(&[Value]) -> Result<Value, HookError> + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Hooks {
    pub format_example: Option<Arc<FormatExample>>,
    pub attribute_value: Option<Arc<AttributeValue>>,
    pub engine: Option<Arc<dyn TemplateEngine>>,
    pub helpers: BTreeMap<String, Arc<Helper>>,
}

impl Hooks {
    pub fn example_text(&self, value: &Value) -> String {
        self.format_example
            .as_ref()
            .map_or_else(|| pretty(value), |format| format(value))
    }
}

pub(crate) fn pretty(value: &Value) -> String {
    serde_json::to_string_pretty(value).unwrap_or_default()
}
