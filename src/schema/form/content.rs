//! The bodies that a request or a response may have, each in its own media type.

use crate::schema::{HeaderSpecs, SchemaExample, SchemaId, Serialization, SourcePlace};

/// The body of a request in one media type.
#[derive(Clone, Debug)]
pub struct BodySpec<'a> {
    pub place: SourcePlace<'a>,
    pub media_type: &'a str,
    /// The schema also carries the description of the body and its examples in this media type.
    /// It has no rules if the author gave none.
    pub schema: SchemaId,
    /// How single properties are written, if the body is a form or has several parts.
    pub encodings: Vec<PropertyEncoding<'a>>,
}

/// How one property of a form or of a multipart body is written.
#[derive(Clone, Debug)]
pub struct PropertyEncoding<'a> {
    pub name: &'a str,
    pub serialization: Serialization<'a>,
    /// The further headers of the property's part.
    pub headers: HeaderSpecs<'a>,
}

/// The body of a response in one media type.
#[derive(Clone, Debug)]
pub struct ResponseContent<'a> {
    pub place: SourcePlace<'a>,
    pub media_type: &'a str,
    pub schema: Option<SchemaId>,
    pub examples: Vec<SchemaExample<'a>>,
}
