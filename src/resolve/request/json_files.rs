//! Reports a file among the fields of a JSON body, which has no way to hold one.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{BodyEncoding, Field, Operation};
use crate::resolve::context::Context;
use crate::resolve::wire::files::is_raw_file;
use crate::schema::{Link, SchemaGraph};
use crate::util::media_type::has_essence;

/// Reports the first file among the body's `fields`, unless the body can be other than JSON.
pub fn report_file_in_json(
    context: &Context,
    link: &Link,
    operation: &Operation,
    fields: &[Field],
) {
    let is_only_json = operation
        .bodies()
        .all(|body| body.encoding == BodyEncoding::Json);
    if !is_only_json || link.is_webhook || link.is_explicit {
        return;
    }
    let Some(file) = fields
        .iter()
        .find_map(|field| find_file(context.graph, field))
    else {
        return;
    };

    let message = format!("`{}` is a file, but the body is sent as JSON", file.name);
    let warning = Diagnostic::warning(Code::InvalidLink, message).at(link.href_location());

    // Only a form's media type on the response shows for certain that the request is wrong.
    let has_form_as_response = link
        .response_media_type
        .is_some_and(|media_type| has_essence(media_type, "multipart/form-data"));
    if has_form_as_response {
        let hint = "`mediaType` is that of the response: write the request's as `encType`";
        context.warn(warning.help(hint));
    } else if !link.bodies.is_empty() {
        let hint = "list the body under `multipart/form-data`, or give the field `format: byte`";
        context.warn(warning.into_note().help(hint));
    } else {
        let hint = "give the link `\"encType\": \"multipart/form-data\"`, or the field a `contentEncoding`";
        context.warn(warning.into_note().help(hint));
    }
}

/// Returns `field`, or one inside it, if that is a file or a list of files.
fn find_file<'f>(graph: SchemaGraph, field: &'f Field) -> Option<&'f Field> {
    let merged = graph.merge(&field.schemas);
    if is_raw_file(&merged) || is_raw_file(&graph.merge(&merged.items())) {
        return Some(field);
    }
    field.children().find_map(|child| find_file(graph, child))
}
