//! Says which endpoint triggers a callback, and where the callback goes.

use super::context::Context;
use super::expressions::{describe_value, parse_expression};
use crate::labels::{Labels, Phrase};
use crate::model::Callback;
use crate::schema::Link;

/// Describes what makes the API send `link`. Returns `None` unless the link is a callback.
pub fn describe_callback<'a>(context: &Context<'a>, link: &'a Link<'a>) -> Option<Callback> {
    let spec = link.callback.as_ref()?;
    let trigger = context.project.endpoints.get(&spec.trigger)?;
    Some(Callback {
        trigger: trigger.link(),
        url: spec.url.to_owned(),
        url_text: url_text(context.labels, spec.url),
        trigger_shape: trigger_shape(context, link),
    })
}

fn url_text(labels: &Labels, url: &str) -> String {
    let mut words = describe_value(labels, &url.into());
    if parse_expression(url).is_some_and(|source| source.place != "url") {
        words = labels.format(Phrase::UrlIn, &[&words]);
    }
    labels.format(Phrase::CallbackUrl, &[&words])
}

/// Returns the method and the path of each trigger that leads to `link`, without the names of
/// variables. A trigger that is itself a webhook has its name in place of a path.
fn trigger_shape<'a>(context: &Context<'a>, mut link: &'a Link<'a>) -> String {
    let mut shape = String::new();
    while let Some(spec) = &link.callback
        && let Some(trigger) = context.project.endpoints.get(&spec.trigger)
    {
        link = trigger.planned.link;
        shape += &trigger.planned.method;
        shape += link.webhook_name.unwrap_or_default();
        for piece in link.written_href.split_inclusive('}') {
            shape += piece.split_inclusive('{').next().unwrap_or_default();
        }
    }
    shape
}
