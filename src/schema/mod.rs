//! Reads every dialect into one typed form, and answers questions about that form.
//!
//! Later stages know no dialect. Nothing is inlined: all schemas live in one list, and a reference
//! is the index of another schema, so a cycle costs nothing.
//!
//! The typed form:
//!
//! - `form/`: [`Schema`], [`Link`], [`Resource`] and the list that holds them. Start here.
//! - `values/`: the numbers, patterns and formats that the form's rules are made of.
//!
//! From files to the form:
//!
//! - `read/`: the reader of JSON Schema and Hyper-Schema, in every draft and with the keywords
//!   that other tools added. `read/openapi/` is the reader of OpenAPI and Swagger.
//! - `refs/`: where a `$ref` leads, for any reader, and the passes over the references once read.
//!
//! Work on the form:
//!
//! - `merge/`: [`SchemaGraph`] and [`Merged`], which show several schemas of one value as one.
//! - `message/`: which fields a request or a response has, and which it requires.
//! - `validate/`: whether a value satisfies a schema.
//! - `named.rs`: the subtypes of named schemas, and the named schemas that nothing uses.
//! - `lint/`: the mistakes that show only once all schemas are read.

mod form;
pub mod lint;
mod merge;
mod message;
mod named;
mod prmd;
mod read;
mod refs;
mod validate;
mod values;

pub use form::annotations::{CodeSample, EnumMeaning, SchemaExample, meaning_key};
pub use form::api::{
    ApiSpec, ContactSpec, ExternalDocs, GroupSpec, LicenseSpec, ServerSpec, ServerVariableSpec,
};
pub use form::content::{BodySpec, PropertyEncoding, ResponseContent};
pub use form::follow_up::{CallbackSpec, FollowUpSpec};
pub use form::guide_marks;
pub use form::href;
pub use form::link::{
    CommonSpecs, HeaderSpec, HeaderSpecs, Link, LinkSource, ResponseSpec, ValueStep,
};
pub use form::marks::{
    Marks, PRIVACY_MARKS, ReadOnly, Visibility, holds_a_private_mark, holds_an_extension_mark,
    is_marked_data, is_private_name,
};
pub use form::openapi::{SecuritySpec, Serialization, Xml};
pub use form::place::SourcePlace;
pub use form::resource::Resource;
pub use form::roles::{SchemaRole, SchemaRoles};
pub use form::rules::{
    ArrayRules, Bound, CountRange, Discriminator, Logic, NameMap, ObjectRules, ScalarRules,
};
pub use form::schema::{Reference, Schema, SchemaId};
pub use form::schemas::{AllSchemas, Schemas};
pub use form::types::Types;
pub use merge::{Merged, MergedPart, Property, SchemaGraph, SchemaIds};
pub use message::{Audience, MessageContext, MessageFields};
#[cfg(test)]
pub use read::vocabulary::RESPONSE_KEYWORDS;
pub use read::vocabulary::{LINK_KEYWORDS, MEANING_KEYWORDS, SCHEMA_KEYWORDS};
pub use refs::pointer::{push_token, tokens as pointer_tokens};
pub use validate::{Validator, Violation, ViolationReason};
pub use values::{
    Decimal, EnumValues, Inclusion, Pattern, formats, has_repeats, json_equal, json_hash,
};
