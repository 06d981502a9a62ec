//! Outlines the responses of a link that states them in full, so that nothing is implied.

use std::sync::Arc;

use super::outline::{ResponseOutline, example_status, public_schemas};
use crate::model::Response;
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::wire::files::is_raw_file;
use crate::schema::{Link, ResponseContent, ResponseSpec, SchemaExample};
use crate::util::media_type::{is_json, is_json_lines, is_xml};

/// The status that the example of a `default` response is made for, if that is the success.
const OK: u16 = 200;

/// The kinds of response that can be a link's success, the likeliest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SuccessKind {
    Code,
    Range,
    Redirect,
    SwitchOfProtocol,
    Default,
}

/// Returns the response that a valid request usually gets, if the link lists one.
pub fn listed_success<'l, 'a>(link: &'l Link<'a>) -> Option<&'l ResponseSpec<'a>> {
    link.responses
        .iter()
        .filter(|spec| success_kind(&spec.status).is_some())
        .min_by_key(|spec| success_kind(&spec.status))
}

fn success_kind(status: &str) -> Option<SuccessKind> {
    match status {
        "2XX" => Some(SuccessKind::Range),
        "101" => Some(SuccessKind::SwitchOfProtocol),
        "default" => Some(SuccessKind::Default),
        // This status only answers a conditional request.
        "304" => None,
        _ if status.starts_with('2') => Some(SuccessKind::Code),
        _ if status.starts_with('3') => Some(SuccessKind::Redirect),
        _ => None,
    }
}

/// Outlines `spec` in its first media type.
pub fn first_outline<'a>(
    context: &Context,
    planned: &PlannedEndpoint,
    spec: &ResponseSpec<'a>,
) -> ResponseOutline<'a> {
    let mut outline = blank_outline(planned, spec);
    outline.media_type = spec.media_type;
    outline.schemas = public_schemas(context, spec.schema);
    add_example(context, planned, &mut outline, &spec.examples);
    outline
}

/// Outlines a further `content` of `spec`, which is described as `first` in its first media type.
pub fn other_outline<'a>(
    context: &Context,
    planned: &PlannedEndpoint,
    spec: &ResponseSpec<'a>,
    content: &ResponseContent<'a>,
    first: &Response,
) -> ResponseOutline<'a> {
    let mut outline = blank_outline(planned, spec);
    outline.media_type = Some(content.media_type);
    outline.schemas = public_schemas(context, content.schema);
    outline.repeats_fields = content.schema == spec.schema;

    // One value in two syntaxes is easier to compare than two values.
    let is_data = is_xml(content.media_type)
        || (is_json(content.media_type) && !is_json_lines(content.media_type));
    if outline.repeats_fields
        && is_data
        && content.examples.is_empty()
        && let Some(body) = &first.body
        && let Some(value) = &body.value
        && !value.is_string()
    {
        outline.example = Some(context.examples.with_text(Arc::clone(value)));
    } else {
        add_example(context, planned, &mut outline, &content.examples);
    }
    outline
}

fn blank_outline<'a>(planned: &PlannedEndpoint, spec: &ResponseSpec) -> ResponseOutline<'a> {
    let is_default_the_success = spec.status == "default"
        && listed_success(planned.link).is_some_and(|success| success.status == spec.status);
    let status = if is_default_the_success {
        OK
    } else {
        example_status(spec)
    };
    ResponseOutline {
        status,
        is_media_type_fixed: true,
        ..ResponseOutline::default()
    }
}

/// Sets the first of the `authored` examples. None is made up for a file, or for a response that
/// HTTP sends without its body.
fn add_example(
    context: &Context,
    planned: &PlannedEndpoint,
    outline: &mut ResponseOutline,
    authored: &[SchemaExample],
) {
    if let Some(example) = authored.first() {
        outline.set_example(context, Some(example.value));
        return;
    }
    let is_bodiless = planned.method == "HEAD" || matches!(outline.status, ..200 | 204 | 205 | 304);
    if !is_bodiless && !is_raw_file(&context.graph.merge(&outline.schemas)) {
        outline.set_example(context, None);
    }
}
