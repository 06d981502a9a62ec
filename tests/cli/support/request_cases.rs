//! Random requests that reuse a resource with read-only fields, and the fields that the manual
//! promises for each.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

pub const FIELD_NAMES: [&str; 3] = ["a", "b", "c"];
pub const MERGE_PATCH: &str = "application/merge-patch+json";

/// Whether each field of a request is required, by a path such as `inner.a`.
pub type RequestFields = BTreeMap<String, bool>;

/// How the resource marks a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldMark {
    Plain,
    ReadOnly,
    RefersToReadOnly,
    BroughtBack,
}

/// What the resource and the link say of one field.
#[derive(Clone, Copy, Debug)]
pub struct FieldCase {
    pub mark: FieldMark,
    pub is_required_by_resource: bool,
    pub is_listed_by_link: bool,
    pub is_required_by_link: bool,
}

/// How the link's schema brings in the resource.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reuse {
    BesideRef,
    AllOfResourceFirst,
    AllOfResourceLast,
}

/// A resource with the [`FIELD_NAMES`] at the top and again in the object `inner`, and a request
/// that reuses it. Each level also has a plain `note`, so that it is never emptied.
#[derive(Clone, Debug)]
pub struct RequestCase {
    pub top: [FieldCase; 3],
    pub inner: [FieldCase; 3],
    pub reuse: Reuse,
    pub is_inner_a_definition: bool,
    pub is_merge_patch: bool,
}

pub fn field_case() -> impl Strategy<Value = FieldCase> {
    let marks = vec![
        FieldMark::Plain,
        FieldMark::ReadOnly,
        FieldMark::RefersToReadOnly,
        FieldMark::BroughtBack,
    ];
    let rarely = proptest::bool::weighted(0.25);
    (select(marks), any::<bool>(), rarely, rarely).prop_map(|flags| FieldCase {
        mark: flags.0,
        is_required_by_resource: flags.1,
        is_listed_by_link: flags.2,
        is_required_by_link: flags.3,
    })
}

pub fn request_case() -> impl Strategy<Value = RequestCase> {
    let level = || proptest::array::uniform3(field_case());
    let reuse = select(vec![
        Reuse::BesideRef,
        Reuse::AllOfResourceFirst,
        Reuse::AllOfResourceLast,
    ]);
    let is_merge_patch = proptest::bool::weighted(0.2);
    (level(), level(), reuse, any::<bool>(), is_merge_patch).prop_map(|parts| RequestCase {
        top: parts.0,
        inner: parts.1,
        reuse: parts.2,
        is_inner_a_definition: parts.3,
        is_merge_patch: parts.4,
    })
}

impl RequestCase {
    pub fn media_type(&self) -> &'static str {
        if self.is_merge_patch {
            MERGE_PATCH
        } else {
            "application/json"
        }
    }

    /// Returns the resource, with one link that patches `path`.
    pub fn resource(&self, path: &str) -> Value {
        let mut resource = resource_level(&self.top);
        resource["definitions"]["key"] = json!({"type": "integer", "readOnly": true});
        if self.is_inner_a_definition {
            resource["definitions"]["inner"] = resource_level(&self.inner);
            resource["properties"]["inner"] = json!({"$ref": "#/definitions/inner"});
        } else {
            resource["properties"]["inner"] = resource_level(&self.inner);
        }

        resource["links"] = json!([
            {"method": "PATCH", "href": path, "encType": self.media_type(), "schema": self.body()}
        ]);
        resource
    }

    fn body(&self) -> Value {
        let mut own = link_level(&self.top);
        own["properties"]["inner"] = link_level(&self.inner);
        match self.reuse {
            Reuse::BesideRef => {
                own["$ref"] = "#".into();
                own
            }
            Reuse::AllOfResourceFirst => json!({"allOf": [{"$ref": "#"}, own]}),
            Reuse::AllOfResourceLast => json!({"allOf": [own, {"$ref": "#"}]}),
        }
    }

    /// Returns the fields that the request has by the rules of the manual.
    pub fn promised_fields(&self) -> RequestFields {
        let mut fields = RequestFields::from([("inner".to_owned(), false)]);
        for (prefix, level) in [("", &self.top), ("inner.", &self.inner)] {
            fields.insert(format!("{prefix}note"), false);
            for (name, field) in FIELD_NAMES.iter().zip(level) {
                let is_writable = matches!(field.mark, FieldMark::Plain | FieldMark::BroughtBack);
                let is_required = field.is_required_by_resource || field.is_required_by_link;
                if is_writable || field.is_listed_by_link || field.is_required_by_link {
                    fields.insert(
                        format!("{prefix}{name}"),
                        is_required && !self.is_merge_patch,
                    );
                }
            }
        }
        fields
    }
}

fn resource_level(level: &[FieldCase]) -> Value {
    let mut properties = json!({"note": {"type": "integer"}});
    let mut required = Vec::new();
    for (name, field) in FIELD_NAMES.into_iter().zip(level) {
        properties[name] = match field.mark {
            FieldMark::Plain => json!({"type": "integer"}),
            FieldMark::ReadOnly => json!({"type": "integer", "readOnly": true}),
            FieldMark::RefersToReadOnly => json!({"$ref": "#/definitions/key"}),
            FieldMark::BroughtBack => json!({"$ref": "#/definitions/key", "readOnly": false}),
        };
        if field.is_required_by_resource {
            required.push(name);
        }
    }
    json!({"type": "object", "properties": properties, "required": required})
}

fn link_level(level: &[FieldCase]) -> Value {
    let mut properties = json!({});
    let mut required = Vec::new();
    for (name, field) in FIELD_NAMES.into_iter().zip(level) {
        if field.is_listed_by_link {
            properties[name] = json!({"type": "integer"});
        }
        if field.is_required_by_link {
            required.push(name);
        }
    }
    json!({"properties": properties, "required": required})
}
