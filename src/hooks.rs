//! The hooks with which a program that uses the library can change how the site is made.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

/// Why a template engine or a helper failed.
pub type HookError = Box<dyn std::error::Error + Send + Sync>;

/// Renders pages in place of Handlebars. Pages are rendered on several threads at once.
pub trait TemplateEngine: Send + Sync {
    /// Returns the text of the file `page`, such as `index.html`, from the context that a Handlebars template would get.
    fn render(&self, page: &str, context: &Value) -> Result<String, HookError>;
}

impl<F: Fn(&str, &Value) -> Result<String, HookError> + Send + Sync> TemplateEngine for F {
    fn render(&self, page: &str, context: &Value) -> Result<String, HookError> {
        self(page, context)
    }
}

/// A request for the value that one of the configured `attribute_parameters` has for one field.
pub struct FieldAttribute<'a> {
    pub(crate) name: &'a str,
    pub(crate) field: &'a str,
    pub(crate) keyword: &'a dyn Fn(&str) -> Option<Value>,
}

impl FieldAttribute<'_> {
    /// The name of the attribute that is asked for.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The name of the field.
    pub fn field(&self) -> &str {
        self.field
    }

    /// Returns the value of any keyword of the field's schema, looking through `$ref` and `allOf`.
    pub fn keyword(&self, name: &str) -> Option<Value> {
        (self.keyword)(name)
    }
}

/// Turns example data into text.
pub(crate) type FormatExampleFn = dyn Fn(&Value) -> String + Send + Sync;
/// Returns the value of a custom attribute for a field, if the field has one.
pub(crate) type AttributeValueFn = dyn Fn(&FieldAttribute) -> Option<Value> + Send + Sync;
/// A Handlebars helper, which gets its arguments as values.
pub(crate) type HelperFn = dyn Fn(&[Value]) -> Result<Value, HookError> + Send + Sync;

/// The hooks that a program has set on a [`Generator`](crate::Generator).
#[derive(Clone, Default)]
pub(crate) struct Hooks {
    pub format_example: Option<Arc<FormatExampleFn>>,
    pub attribute_value: Option<Arc<AttributeValueFn>>,
    pub engine: Option<Arc<dyn TemplateEngine>>,
    /// The Handlebars helpers, by name.
    pub helpers: BTreeMap<String, Arc<HelperFn>>,
}

impl Hooks {
    /// Returns example data as text: in the program's format if it has set one, and else as indented JSON.
    pub fn example_text(&self, value: &Value) -> String {
        match &self.format_example {
            Some(format) => format(value),
            None => pretty_json(value),
        }
    }
}

/// Returns `value` as indented JSON.
pub(crate) fn pretty_json(value: &Value) -> String {
    let mut text = serde_json::to_string_pretty(value).unwrap_or_default();
    // The model keeps such a text for each field, and most fill little of the room that serde reserves.
    text.shrink_to_fit();
    text
}
